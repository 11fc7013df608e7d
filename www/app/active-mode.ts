// Loads, enters and leaves modes as the experiment's `mode` changes.

import { effect, signal, untracked } from "@preact/signals";
import { report } from "./activity";
import { stopAll } from "./drawing";
import type { Mode, ModeEntry } from "./mode";
import { MODES } from "./modes";
import { DEFAULT_MODE, modeId, setMode } from "./store";

/** The mode on screen with whatever adds to it. It lags `modeId` while code loads. */
export const active = signal<{ id: string; parts: readonly Mode[] } | null>(null);

export const entriesOf = (id: string) => MODES.filter((entry) => entry.id === id);

export async function loadMode(entry: ModeEntry): Promise<Mode> {
  const loaded = await entry.load().catch((cause: unknown) => {
    console.error(cause);
    throw new Error(`The ${entry.id} mode did not load. Check the connection and reload the page.`);
  });
  return loaded.mode;
}

async function show(id: string): Promise<void> {
  try {
    const parts = await Promise.all(entriesOf(id).map(loadMode));
    if (parts.length === 0) {
      const known = [...new Set(MODES.map((entry) => entry.id))].join(", ");
      throw new Error(`There is no mode "${id}". The modes are: ${known}.`);
    }
    if (id === modeId.peek() && id !== active.peek()?.id) active.value = { id, parts };
  } catch (error) {
    report(error);
    setMode(active.peek()?.id ?? DEFAULT_MODE);
  }
}

export function keepMode(): void {
  effect(() => void show(modeId.value));
  effect(() => {
    const parts = active.value?.parts ?? [];
    return untracked(() => stopAll(...parts.flatMap((part) => part.enter?.() ?? [])));
  });
}
