import { signal } from "@preact/signals";

/** The modes' own words in the address, such as `lesson`. A mode's entry lists the ones it owns. */
export const words = signal<Readonly<Record<string, string | undefined>>>(
  Object.fromEntries(new URLSearchParams(location.search)),
);

/** Undefined takes a word out of the address. */
export function setWords(change: Readonly<Record<string, string | undefined>>): void {
  words.value = { ...words.peek(), ...change };
}

export const isSwitchedOn = (word: string) => !["0", undefined].includes(words.peek()[word]);
