// The page's logic, without a browser.

import { readFileSync } from "node:fs";
import type { Experiment } from "../../www/model/index.ts";

const stored = new URL("../fixtures/page/stored-v1.json", import.meta.url);
export const STORED_V1 = readFileSync(stored, "utf8");
export const RING: Experiment = JSON.parse(STORED_V1).value;

export const withTheta = (theta: number, of = RING): Experiment => ({
  ...of,
  solver: { ...of.solver, theta },
});

/** Gives the page an empty `localStorage` that holds at most `quota` characters. */
export function freshStorage(quota = Infinity): Map<string, string> {
  const items = new Map<string, string>();
  const localStorage = {
    getItem: (key: string) => items.get(key) ?? null,
    setItem(key: string, value: string) {
      const size = [...new Map(items).set(key, value).values()].join("").length;
      if (size > quota) throw new Error("the quota is exceeded");
      items.set(key, value);
    },
  };
  Object.assign(globalThis, { localStorage });
  return items;
}

/** A promise with its own controls. */
export function deferred<T>() {
  const controls = {} as { resolve(value: T): void; reject(error: Error): void };
  const promise = new Promise<T>((resolve, reject) => Object.assign(controls, { resolve, reject }));
  return { promise, ...controls };
}

/** The value, or the name of the error. */
export const outcomeOf = (promise: Promise<unknown>) => promise.catch((error: Error) => error.name);

export const settle = () => new Promise((resolve) => setImmediate(resolve));
