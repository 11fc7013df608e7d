// Where lessons come from: the folder beside this file, a hosted file, or one that was opened.

import files from "folder:./lessons";
import { signal } from "@preact/signals";
import { client, recall, remember } from "../app";
import type { Lesson } from "./format/lesson";
import { MOST_BYTES, readLesson } from "./format/read";

/** What `?lesson=` says of the file that was opened in this tab. */
export const OPENED = "opened";

/** In the order of their file names. "04-series.yaml" is `?lesson=series`. */
export const SHIPPED: ReadonlyMap<string, Lesson> = new Map(
  Object.entries(files).map(([name, text]) => [
    name.replace(/^\d+-|\.\w+$/g, ""),
    readLesson(name, text),
  ]),
);

/** The steps that give the whole method in twenty minutes, in the order that suits that. */
export const SHORT_PATH: readonly (readonly [id: string, step: number])[] = [
  ["charge", 1],
  ["pairs", 2],
  ["series", 1],
  ["moments", 1],
  ["moments", 2],
  ["octree", 1],
  ["mac", 1],
  ["traversal", 4],
  ["local", 2],
  ["operators", 2],
  ["barnes-hut", 1],
  ["operators", 3],
  ["errors", 1],
];

/** Lecturers' own lessons that this page has read, by what `?lesson=` says of them. */
export const ownLessons = signal<ReadonlyMap<string, Lesson>>(new Map());

async function addOwn(id: string, name: string, text: string): Promise<Lesson> {
  const lesson = readLesson(name, text);
  const checked = new Set<string>();
  for (const { address, place } of lesson.experiments) {
    if (checked.has(address)) continue;
    checked.add(address);
    await client.request("check_words", address).catch((cause: Error) => {
      throw new Error(`${place}: ${cause.message.replace("in the address, ", "")}`);
    });
  }
  ownLessons.value = new Map(ownLessons.peek()).set(id, lesson);
  return lesson;
}

async function textOf(name: string, file: Blob): Promise<string> {
  if (file.size <= MOST_BYTES) return file.text();
  throw new Error(`${name}: a lesson has at most ${MOST_BYTES / 1000} kB. Divide it in two.`);
}

export async function openLesson(name: string, file: Blob): Promise<void> {
  const text = await textOf(name, file);
  await addOwn(OPENED, name, text);
  remember("tab", "lesson", [name, text]);
}

async function reopened(): Promise<Lesson> {
  const kept = recall("tab", "lesson");
  if (Array.isArray(kept)) return addOwn(OPENED, String(kept[0]), String(kept[1]));
  throw new Error(
    "This link is to a lesson that was opened from a file. Open that file here too, or put it " +
      "beside a hosted copy of this page and link to it with ?lesson=FILE.yaml.",
  );
}

async function hosted(path: string): Promise<Lesson> {
  const url = URL.canParse(path, location.href) ? new URL(path, location.href) : null;
  if (url?.origin !== location.origin) {
    throw new Error(`${path}: a linked lesson has to be on this site. Download it and use Open.`);
  }
  // This mode refuses redirects to other origins too.
  const response = await fetch(url, { mode: "same-origin", cache: "no-cache" }).catch(() => null);
  if (!response?.ok) {
    const reason = response ? `answered ${response.status}` : "did not answer";
    throw new Error(`${path}: the host ${reason} for ${url.pathname}. Check the link.`);
  }
  return addOwn(path, path, await textOf(path, await response.blob()));
}

/** Takes what `?lesson=` says: a shipped lesson's name or number, `OPENED`, or a file's path. */
export async function findLesson(word: string): Promise<{ id: string; lesson: Lesson }> {
  const names = [...SHIPPED.keys()];
  const id = names[Number(word) - 1] ?? word;
  const known = SHIPPED.get(id) ?? ownLessons.peek().get(id);
  if (known) return { id, lesson: known };
  if (id === OPENED) return { id, lesson: await reopened() };
  if (/[./]/.test(id)) return { id, lesson: await hosted(id) };
  throw new Error(`There is no lesson "${word}". The lessons are: ${names.join(", ")}.`);
}
