// What the words of an address say about the page, as opposed to the experiment.

import { MODES } from "./modes";

export type Words = Readonly<Record<string, string | undefined>>;

/** Words that say how to show an experiment, but not which. */
const PAGE_WORDS = ["mode", "embed", "present", "theme", ...MODES.flatMap((m) => m.words ?? [])];

export function namesExperiment(words: Words, fragment: string): boolean {
  return fragment.length > 1 || Object.keys(words).some((name) => !PAGE_WORDS.includes(name));
}

/** The mode that the address names, outright or by one of the mode's own words. */
export function modeNamedBy(words: Words): string | undefined {
  return words.mode ?? MODES.find((entry) => entry.words?.some((word) => word in words))?.id;
}

/** Those of the words that belong to a mode. */
export function wordsOfMode(id: string, words: Words): Words {
  const owned = MODES.flatMap((entry) => (entry.id === id && entry.words) || []);
  return Object.fromEntries(owned.map((name) => [name, words[name]]));
}

/** Adds words to "?words#rest". Those that are undefined are left out. */
export function addWords(address: string, words: Words): string {
  const added = Object.entries(words).flatMap(([name, value]) =>
    value === undefined ? [] : `&${name}=${encodeURIComponent(value)}`,
  );
  return address.replace(/#|$/, (end) => added.join("") + end);
}
