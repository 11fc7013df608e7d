// The server behind `cargo xtask serve` and `npx tetrapole`.

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { expect, ROOT, test } from "./support/index.ts";
import { startServer } from "./support/process.ts";

test("it serves the app's files on loopback, and no others", async () => {
  const server = await startServer("node", ["pkg/cli.js", "--port", "0"], ROOT);
  const { hostname, port } = new URL(server.url);
  // Unlike `fetch`, this sends the path as it is written.
  const ask = async (path: string) => {
    const [response] = await once(get({ hostname, port, path }), "response");
    return (response as IncomingMessage).resume();
  };
  try {
    expect(hostname).toBe("127.0.0.1");
    expect((await ask("/?shape=box:1,1,1")).headers).toMatchObject({
      "content-type": "text/html; charset=utf-8",
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    });
    const module = await ask("/pkg/threads/solver_bg.wasm");
    expect(module.headers["content-type"]).toBe("application/wasm");

    const others = ["/Cargo.toml", "/.git/config", "/pkg/", "/pkg/cli.js", "/pkg/threads/.input"];
    const odd = ["/pkg/../Cargo.toml", "/pkg/%2e%2e/Cargo.toml", "/pkg/%", "/pkg/%00", "//"];
    for (const path of [...others, ...odd]) expect((await ask(path)).statusCode, path).toBe(404);
    expect((await fetch(server.url, { method: "POST" })).status).toBe(405);

    const run = (value: string) =>
      spawnSync("node", ["pkg/cli.js", "--port", value], { cwd: ROOT, encoding: "utf8" });
    expect(run(port)).toMatchObject({ status: 1, stderr: expect.stringContaining("is in use") });
    expect(run("many")).toMatchObject({ status: 2, stderr: expect.stringContaining('"many"') });
  } finally {
    server.close();
  }
});
