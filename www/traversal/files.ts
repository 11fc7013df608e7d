// Traces in and out.

import { signal } from "@preact/signals";
import { attach, client, delay, experiment, fileStem, report, runTask, view } from "../app";
import type { Tree } from "../model";
import { download } from "../ui";
import { cellName } from "./parts";
import { inspector, openTrace, shown } from "./shown";
import { cell, chosenPair, isTool, set } from "./state";

type Picker = () => Promise<FileSystemFileHandle[]>;

const WATCH_MS = 700;
const picker = (globalThis as { showOpenFilePicker?: Picker }).showOpenFilePicker;

export const canWatch = picker !== undefined;
export const isWatching = signal(false);

/** The cell of `after` that has the name of one of `before`. */
function successor(before: Tree, after: Tree, old: number): number | null {
  const first = old < before.firstSourceCell ? 0 : after.firstSourceCell;
  const end = old < before.firstSourceCell ? after.firstSourceCell : after.level.length;
  for (let at = first; at < end; at++) if (cellName(after, at) === cellName(before, old)) return at;
  return null;
}

export async function showTrace(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  const [before, oldCell, oldPair] = [shown.peek(), cell.peek(), chosenPair.peek()];
  await openTrace(name, bytes);
  await attach({ kind: "trace", name, bytes });
  const after = shown.peek()?.tree;
  const isSameBody =
    before?.tree.points.length === after?.points.length &&
    before?.tree.points.every((x, at) => x === after?.points[at]);
  if (after && before?.file && (before.file === name || isSameBody)) {
    const [target, source] = oldPair?.map((old) => successor(before.tree, after, old)) ?? [
      null,
      null,
    ];
    const pair = target !== null && source !== null ? ([target, source] as const) : null;
    set({ cell: oldCell === null ? null : successor(before.tree, after, oldCell), pair });
    return;
  }
  // Somebody who has pinned a traversal opens the next one to compare them.
  set({ hiddenLists: [], ...(!isTool("compare") && { tool: "audit" }) });
  view.fit();
}

/** Opens a file again whenever it changes, until the trace is closed. */
export async function toggleWatching(): Promise<void> {
  isWatching.value = !isWatching.value;
  const [handle] = (isWatching.value && (await picker?.().catch(() => null))) || [];
  let [opened, seen] = [0, 0];
  while (handle && isWatching.peek() && shown.peek()?.file) {
    // It may be half written, so it must have stayed the same for a moment.
    const file = await handle.getFile().catch(() => null);
    if (file && file.lastModified === seen && seen !== opened) {
      opened = seen;
      const found = await client.open([file], {}).catch(report);
      if (found?.kind === "trace") await showTrace(found.name, found.bytes).catch(report);
    }
    seen = file?.lastModified ?? 0;
    await delay(WATCH_MS);
  }
  isWatching.value = false;
}

export async function openExample(): Promise<void> {
  await runTask("Opening the example", async () => {
    const { default: trace } = await import("../../examples/faulty-trace.json");
    await showTrace("faulty-trace.json", new TextEncoder().encode(JSON.stringify(trace)));
  });
}

export async function exportTrace(): Promise<void> {
  const { file, bytes } = shown.peek() ?? {};
  const name = file?.replace(/\.gz$/, "") ?? `${fileStem(experiment.peek())}-trace.json`;
  await runTask("Exporting", async () => {
    download(name, bytes ?? (await inspector.request("write_trace", null)), "application/json");
  });
}
