// The bytes of opened files, by id. A copy goes to IndexedDB, so that a reload finds them.

import type { StoredFile } from "./protocol.ts";

const DATABASE = "tetrapole-files";
const VERSION = 1;
const STORE = "files";
/** How many files outlive the page. The ones opened longest ago go first. */
const KEPT = 16;

const inMemory = new Map<string, Uint8Array>();

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openStore(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  const opening = indexedDB.open(DATABASE, VERSION);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore(STORE, { keyPath: "id" }).createIndex("opened", "opened");
  };
  const database = await settled(opening);
  const store = database.transaction(STORE, mode).objectStore(STORE);
  database.close(); // Takes effect when the transaction ends.
  return store;
}

async function persist(files: readonly StoredFile[]): Promise<void> {
  const store = await openStore("readwrite");
  for (const file of files) store.put({ ...file, opened: Date.now() });
  const oldestFirst = await settled(store.index("opened").getAllKeys());
  for (const id of oldestFirst.slice(0, -KEPT)) store.delete(id);
}

export async function keepFiles(files: readonly StoredFile[]): Promise<void> {
  if (files.length === 0) return;
  for (const { id, bytes } of files) inMemory.set(id, bytes);
  // Storage may be full or forbidden. After a reload the solver then asks for the file by name.
  await persist(files).catch(() => undefined);
}

/** Those of the files that this browser still has. */
export async function findFiles(ids: readonly string[]): Promise<StoredFile[]> {
  const found: StoredFile[] = [];
  for (const id of ids) {
    const bytes = inMemory.get(id) ?? (await restore(id).catch(() => undefined));
    if (!bytes) continue;
    inMemory.set(id, bytes);
    found.push({ id, bytes });
  }
  return found;
}

async function restore(id: string): Promise<Uint8Array | undefined> {
  const store = await openStore("readonly");
  const file: StoredFile | undefined = await settled(store.get(id));
  return file?.bytes;
}
