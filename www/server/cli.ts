#!/usr/bin/env node
// `npx tetrapole` and `cargo xtask serve`: the app on loopback.

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { SERVER_OPTIONS, serveApp } from "./server.ts";

const HOST = "127.0.0.1";
const DEFAULT_PORTS = Array.from({ length: 20 }, (_, step) => 8080 + step);
const USAGE = `Serves the Tetrapole app to this machine only.

Usage: tetrapole [--port N]

  --port N    the port; 0 takes any (default: 8080, or the next that is free)
  --version   print the version
  --help      print this

For \`tetrapole solve\` and the other commands, install the Rust crate with cargo.`;

function fail(status: number, message: string): never {
  console.error(`error: ${message}`);
  process.exit(status);
}

function readFlags() {
  try {
    const options = {
      port: { type: "string" },
      help: { type: "boolean", short: "h" },
      version: { type: "boolean", short: "V" },
    } as const;
    return parseArgs({ options }).values;
  } catch (error) {
    fail(2, `${(error as Error).message}\n\n${USAGE}`);
  }
}

function portsToTry(flag: string | undefined): number[] {
  if (flag === undefined) return DEFAULT_PORTS;
  if (/^\d+$/.test(flag) && Number(flag) <= 65535) return [Number(flag)];
  fail(2, `--port must be a whole number from 0 to 65535, not "${flag}"`);
}

async function serve(ports: number[]): Promise<void> {
  const server = createServer(
    SERVER_OPTIONS,
    serveApp(fileURLToPath(new URL("..", import.meta.url))),
  );
  let cause = "";
  for (const port of ports) {
    try {
      await once(server.listen(port, HOST), "listening");
      const address = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
      console.log(`Tetrapole is at ${address} (Ctrl+C stops it)`);
      return;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      cause = code === "EADDRINUSE" ? `port ${port} is in use` : message;
    }
  }
  fail(1, `${cause}; choose another port with --port`);
}

const flags = readFlags();
if (flags.help) console.log(USAGE);
else if (flags.version) console.log(`tetrapole ${version}`);
else await serve(portsToTry(flags.port));
