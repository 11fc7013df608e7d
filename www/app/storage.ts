// What the browser keeps for the page. Storage can be full, or forbidden as in a sandboxed frame,
// and the page then works without it.

const VERSION = 1;

/** "tab" lasts as long as the tab, and "browser" for good. */
type Scope = "tab" | "browser";

const storageOf = (scope: Scope) => (scope === "tab" ? sessionStorage : localStorage);

/** Undefined if there is nothing, or nothing that this version can read. */
export function recall(scope: Scope, key: string): unknown {
  try {
    const { version, value } = JSON.parse(storageOf(scope).getItem(`tetrapole:${key}`) ?? "{}");
    return version === VERSION ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Tells whether it was stored. */
export function remember(scope: Scope, key: string, value: unknown): boolean {
  try {
    storageOf(scope).setItem(`tetrapole:${key}`, JSON.stringify({ version: VERSION, value }));
    return true;
  } catch {
    return false;
  }
}
