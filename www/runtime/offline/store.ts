// Whole versions of the app, one cache each. A version is stored entirely or not at all.

declare const self: ServiceWorkerGlobalScope;

/** pkg/version.json, which the build writes. */
export interface Release {
  format: "tetrapole-release";
  /** A digest of `files`. */
  version: string;
  /** Each file's path from the app's root, and its integrity digest. */
  files: Record<string, string>;
}

export const ROOT = self.registration.scope;
export const PAGE = "index.html";
const RELEASE = "pkg/version.json";
/** Several copies of the app may share an origin, and with it the caches. */
const PREFIX = `tetrapole ${ROOT} `;

/** What the host has now, or undefined if that is not Tetrapole. Rejects if it is out of reach. */
export async function liveRelease(): Promise<Release | undefined> {
  const response = await download(RELEASE);
  if (response.status >= 500) throw new Error(`the host answered ${response.status}`);
  const text = await response.text();
  return text.includes('"tetrapole-release"') ? (JSON.parse(text) as Release) : undefined;
}

/** Asks the host every time, since its HTTP cache may hold another version's file. */
export function download(path: string, integrity = ""): Promise<Response> {
  return fetch(ROOT + path, { cache: "no-cache", integrity });
}

export function stored(version: string, path: string): Promise<Response | undefined> {
  return caches.match(ROOT + path, { cacheName: PREFIX + version, ignoreVary: true });
}

/** The versions that are stored in full, oldest first. */
export async function storedVersions(): Promise<string[]> {
  const complete = [];
  for (const version of await begunVersions()) {
    if (await stored(version, RELEASE)) complete.push(version);
  }
  return complete;
}

/** Rejects if a file is missing or is not the release's, as in the middle of an upload. */
export async function store(release: Release): Promise<void> {
  // The page has no digest: owners and hosts add their own lines to it.
  const wanted = (await stored(release.version, RELEASE)) ? {} : release.files;
  const downloads = Object.entries({ ...wanted, [PAGE]: "" }).map(async ([path, integrity]) => {
    const response = await download(path, integrity);
    if (!response.ok) throw new Error(`${path}: the host answered ${response.status}`);
    return { path, response };
  });
  const files = await Promise.all(downloads);
  const cache = await caches.open(PREFIX + release.version);
  await Promise.all(files.map(({ path, response }) => cache.put(ROOT + path, response)));
  // Last, so that it marks the version as complete.
  await cache.put(ROOT + RELEASE, Response.json(release));
}

/** Deletes every version but `kept`. */
export async function forgetAllBut(kept?: string): Promise<void> {
  for (const version of await begunVersions()) {
    if (version !== kept) await caches.delete(PREFIX + version);
  }
}

/** Notes the version of a page that loaded before there was a service worker to pin it. */
export async function noteUnpinnedPage(version: string, clientId: string): Promise<void> {
  const cache = await caches.open(PREFIX + version);
  await cache.put(`${ROOT}pages/${clientId}`, new Response());
}

/** The version of such a page, while one is open. */
export async function unpinnedVersion(): Promise<string | undefined> {
  const pages = await self.clients.matchAll();
  for (const version of await storedVersions()) {
    for (const { id } of pages) if (await stored(version, `pages/${id}`)) return version;
  }
  return undefined;
}

async function begunVersions(): Promise<string[]> {
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  return names.map((name) => name.slice(PREFIX.length));
}
