// The service worker. It adds the isolation headers, serves the app offline, and keeps each open
// page on one version.
//
// It pins a page by pointing the page's links at `pkg/@VERSION/`, a folder that exists only here.
// Every later address is relative to those scripts, so each request names its own version, and tabs
// on different versions can run side by side.

import { ISOLATION_HEADERS } from "../isolation.ts";
import {
  download,
  forgetAllBut,
  liveRelease,
  noteUnpinnedPage,
  PAGE,
  ROOT,
  store,
  stored,
  storedVersions,
  unpinnedVersion,
} from "./store.ts";

declare const self: ServiceWorkerGlobalScope;

const PINNED = /^pkg\/@(\w+)\/(.*)/;
/** How long a visit waits for a slow host before it takes the stored version. */
const PATIENCE_MS = 4000;
/** A developer's own server is never given up on, so that a reload always shows the last build. */
const IS_LOCAL = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);

self.addEventListener("install", (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

// A page sends its one message after its first solved view.
self.addEventListener("message", (event) => {
  const page = (event.source as Client).id;
  // A failure leaves things as they were, and the next visit tries again.
  event.waitUntil(storeForOffline(page, event.data.pageFolder).catch(() => {}));
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(ROOT)) return;
  const path = request.url.slice(ROOT.length).replace(/[?#].*/, "");
  const [, version, file] = PINNED.exec(path) ?? [];
  if (request.mode === "navigate" && (path === "" || path === PAGE)) {
    event.respondWith(openPage(event));
  } else if (version) {
    event.respondWith(fileOf(version, `pkg/${file}`).then(isolated));
  } else if (path.startsWith("pkg/")) {
    event.respondWith(unpinnedFile(path).then(isolated));
  }
});

async function openPage(event: FetchEvent): Promise<Response> {
  const newest = (await storedVersions()).at(-1);
  const live = livePage(event.request, newest !== undefined);
  const page = newest && (await stored(newest, PAGE));
  // Handled from here on, and an update that outlasts our patience is ready for the next visit.
  event.waitUntil(live.catch(() => {}));
  if (!newest || !page) return live;
  const impatience = new Promise<never>((_, reject) => IS_LOCAL || setTimeout(reject, PATIENCE_MS));
  return Promise.race([live, impatience]).catch(() => pinned(page, newest));
}

/** With `storeFirst`, it switches to the host's version only once all of that has arrived. */
async function livePage(request: Request, storeFirst: boolean): Promise<Response> {
  const [page, release] = await Promise.all([fetch(request, { cache: "no-cache" }), liveRelease()]);
  if (page.status >= 500 && storeFirst) throw new Error(`the host answered ${page.status}`);
  if (!page.ok) return page;
  if (!release) {
    // The page is still ours, so the list of files is only missing for now, as during an upload.
    if ((await page.clone().text()).includes("pkg/main.js")) {
      if (storeFirst) throw new Error("the host has no list of files");
      return isolated(page);
    }
    // Something else lives at this address now, as is common on localhost.
    await Promise.all([self.registration.unregister(), forgetAllBut()]);
    return page;
  }
  if (storeFirst && !(await storedVersions()).includes(release.version)) await store(release);
  return pinned(page, release.version);
}

async function pinned(page: Response, version: string): Promise<Response> {
  const html = (await page.text()).replace(/(["'](?:\.\/)?pkg\/)/g, `$1@${version}/`);
  return isolated(new Response(html, page));
}

async function fileOf(version: string, path: string): Promise<Response> {
  const kept = await stored(version, path);
  if (kept) return kept;
  const [file, release] = await Promise.all([download(path), liveRelease()]);
  if (release?.version === version) return file;
  return new Response("Tetrapole was updated. Reload the page.", { status: 410 });
}

async function unpinnedFile(path: string): Promise<Response> {
  const version = await unpinnedVersion();
  const kept = version && (await stored(version, path));
  return (
    kept ||
    download(path).catch(async () => {
      const newest = (await storedVersions()).at(-1);
      return (newest && (await stored(newest, path))) || Response.error();
    })
  );
}

function isolated(response: Response): Response {
  if (response.type === "error") return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(ISOLATION_HEADERS)) headers.set(name, value);
  // These described the bytes on the wire.
  headers.delete("Content-Encoding");
  headers.delete("Content-Length");
  return new Response(response.body, { status: response.status, headers });
}

async function storeForOffline(clientId: string, pageFolder: string): Promise<void> {
  const release = await liveRelease();
  if (!release) return;
  await store(release);
  const version = PINNED.exec(pageFolder.slice(ROOT.length))?.[1];
  if (!version) await noteUnpinnedPage(release.version, clientId);
  // Another tab may still run an older version.
  const tabs = (await self.clients.matchAll()).filter(({ url }) => url.startsWith(ROOT));
  if (tabs.length === 1 && version === release.version) await forgetAllBut(version);
}
