// Servers on loopback for the tests.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ISOLATION_HEADERS } from "../../../www/runtime/isolation.ts";
import { mediaType, SERVER_OPTIONS } from "../../../www/server/server.ts";

/** The checkout's root. */
export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

export interface Host {
  /** Ends with a slash. */
  url: string;
  close(): void;
}

export async function listen(listener: RequestListener, port = 0): Promise<Host> {
  const server = createServer(SERVER_OPTIONS, listener);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

type Content = Buffer | string | null;

export interface StaticOptions {
  /** The folder to serve. */
  root?: string;
  /** Where on the host it is, with a slash at both ends. */
  base?: string;
  isolated?: boolean;
  /** May replace a file's content, or return null for a 404. `bytes` is null if it has none. */
  edit?(path: string, bytes: Buffer | null): Content | Promise<Content>;
}

/** Serves any folder as a plain static host does: long caching, and no headers unless asked. */
export async function staticHost(options: StaticOptions = {}): Promise<Host> {
  const { root = ROOT, base = "/", isolated = false, edit = (_, bytes) => bytes } = options;
  const host = await listen(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", host.url);
    const path = pathname.slice(base.length).replace(/^$|\/$/, "$&index.html");
    const read = () => readFile(join(root, path)).catch(() => null);
    const body = pathname.startsWith(base) ? await edit(path, await read()) : null;
    response.writeHead(body === null ? 404 : 200, {
      ...(isolated ? ISOLATION_HEADERS : {}),
      "Cache-Control": "max-age=600",
      "Content-Type": mediaType(path),
    });
    response.end(body);
  });
  return { ...host, url: host.url + base.slice(1) };
}
