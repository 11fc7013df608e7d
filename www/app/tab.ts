// What a tab keeps through a reload, besides its experiment: the results of long work.

import type { Signal } from "@preact/signals";
import { runTask } from "./activity";
import { isEmbedded } from "./display";
import { findValue, keepValue, recall, remember } from "./storage";
import { claimId } from "./store";

export const currentAddress = () => location.search + location.hash;

export const isReload = (() => {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  // The page may rewrite its address after the reload has begun, so the one before counts too.
  const own = [recall("tab", "address"), recall("tab", "address-before")];
  return navigation?.type === "reload" && own.includes(currentAddress());
})();

/** Any navigation but a reload starts afresh, and so does a duplicated tab. */
const tabId = (isReload && recall("tab", "tab-id")) || claimId();
if (!isEmbedded) remember("tab", "tab-id", tabId);

/** The ids under which this tab keeps values in IndexedDB. */
export const tabSlots = new Set<string>();

export function tabSlot(name: string): string {
  const slot = `tab-${tabId}-${name}`;
  tabSlots.add(slot);
  return slot;
}

/** Gives `state` the value that it had before a reload, and from then on saves each new value. */
export async function lastThroughReload<T>(name: string, state: Signal<T>): Promise<void> {
  if (isEmbedded) return;
  const slot = tabSlot(name);
  let saved = state.peek();
  state.subscribe((value) => {
    if (value !== saved) keepValue(slot, value);
    saved = value;
  });
  if (!isReload) return;
  await runTask("Opening", async () => {
    const [before, found] = [saved, (await findValue(slot)) as T | undefined];
    if (found === undefined || saved !== before) return;
    saved = found;
    state.value = found;
  });
}
