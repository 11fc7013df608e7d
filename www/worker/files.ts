// The bytes of opened files and other large values, by id. IndexedDB keeps them through a reload.

import { type DBSchema, openDB } from "idb";
import { type Experiment, filesOf, type StoredFile } from "../model/index.ts";

export interface StoredValue {
  readonly id: string;
  readonly version: number;
  readonly value: unknown;
}

type Stored = StoredFile | StoredValue;

interface Schema extends DBSchema {
  files: { key: string; value: Stored & { opened: number }; indexes: { opened: number } };
}

/** This number of files stay although this tab does not use them, since another tab may. */
const SPARE = 16;

/** The files that IndexedDB refused, because it is full or forbidden. */
const inMemory = new Map<string, Stored>();
let idsInUse: () => readonly string[] = () => [];

/** Says which files must not be released to make room for new ones. */
export function protectFiles(inUse: typeof idsInUse): void {
  idsInUse = inUse;
}

async function transaction<Mode extends "readonly" | "readwrite">(mode: Mode) {
  const database = await openDB<Schema>("tetrapole-files", 1, {
    upgrade: (empty) =>
      empty.createObjectStore("files", { keyPath: "id" }).createIndex("opened", "opened"),
  });
  const started = database.transaction("files", mode);
  database.close(); // Takes effect when the transaction ends.
  return started;
}

async function persist(files: readonly Stored[], inUse: ReadonlySet<string>): Promise<void> {
  const { store, done } = await transaction("readwrite");
  const write = async () => {
    const oldestFirst = await store.index("opened").getAllKeys();
    const unused = oldestFirst.filter((id) => !inUse.has(id));
    await Promise.all(unused.slice(0, -SPARE).map((id) => store.delete(id)));
    await Promise.all(files.map((file) => store.put({ ...file, opened: Date.now() })));
  };
  await Promise.all([write(), done]);
}

/** Keeps these files, and releases old ones that nothing uses. */
export async function keepFiles(files: readonly Stored[]): Promise<void> {
  if (files.length === 0) return;
  const inUse = new Set(idsInUse());
  for (const id of inMemory.keys()) if (!inUse.has(id)) inMemory.delete(id);
  for (const { id } of files) inMemory.delete(id);
  await persist(files, inUse).catch(() => {
    for (const file of files) inMemory.set(file.id, file);
  });
}

/** Undefined if this browser no longer has the file. */
export async function findFile<T extends Stored = StoredFile>(id: string): Promise<T | undefined> {
  const stored = async () => (await transaction("readonly")).store.get(id);
  return (inMemory.get(id) ?? (await stored().catch(() => undefined))) as T | undefined;
}

/** An experiment's files other than `held`. The solver asks by name for any that is missing. */
export async function findFiles(of: Experiment, held: readonly string[]): Promise<StoredFile[]> {
  const wanted = filesOf(of).filter(({ id }) => !held.includes(id));
  const found = await Promise.all(wanted.map(({ id }) => findFile(id)));
  return found.filter((file) => file !== undefined);
}
