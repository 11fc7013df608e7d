// A static server for the app's own files, with the headers that threads need.

import { readFile } from "node:fs/promises";
import type { IncomingMessage, RequestListener } from "node:http";
import { extname, join } from "node:path";
import { ISOLATION_HEADERS } from "../runtime/isolation.ts";
import { siteFiles } from "./site.js";

const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".map": "application/json",
  ".md": "text/markdown; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".webp": "image/webp",
  ".woff2": "font/woff2",
};

/** Lets an address through that is too long for the page, so that the page can say so. */
export const SERVER_OPTIONS = { maxHeaderSize: 2 ** 21 };

export function mediaType(file: string): string {
  return TYPES[extname(file)] ?? "application/octet-stream";
}

/** Answers requests with the app in `root`. Files are read anew each time, so a rebuild shows. */
export function serveApp(root: string): RequestListener {
  return async (request, response) => {
    const send = (status: number, type: string, body: string | Buffer) => {
      response.writeHead(status, {
        ...ISOLATION_HEADERS,
        Allow: "GET, HEAD",
        "Cache-Control": "no-cache",
        "Content-Length": Buffer.byteLength(body),
        "Content-Type": type,
        "X-Content-Type-Options": "nosniff",
      });
      response.end(body);
    };
    if (request.method !== "GET" && request.method !== "HEAD") {
      return send(405, "text/plain", "Only GET and HEAD are served.\n");
    }
    try {
      const file = requestedFile(request);
      if (siteFiles(root).includes(file)) {
        return send(200, mediaType(file), await readFile(join(root, file)));
      }
    } catch {
      // A malformed address, or a file that a running build has just removed.
    }
    send(404, "text/plain", "Not a file of Tetrapole.\n");
  };
}

function requestedFile(request: IncomingMessage): string {
  const path = (request.url ?? "/").replace(/\?.*/, "");
  return decodeURIComponent(path.slice(1)) || "index.html";
}
