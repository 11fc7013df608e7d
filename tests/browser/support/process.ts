// Programs that a test starts, and that run until it ends them.

import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import type { Host } from "./host.ts";

export interface Started {
  /** The part of its output that showed it was ready. */
  printed: string;
  close(): void;
}

/** Starts a program, and waits until its output matches `ready`. */
export function start(program: string, args: string[], ready: RegExp, cwd = "."): Promise<Started> {
  // In a process group of its own, so that `close` also ends what a wrapper such as npx starts.
  const child = spawn(program, args, { cwd, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const close = () => {
    if (child.pid && child.exitCode === null && !child.signalCode) process.kill(-child.pid);
  };
  process.once("exit", close);
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk: Buffer) => {
      output += chunk;
      const printed = ready.exec(stripVTControlCharacters(output))?.[0];
      if (printed) resolve({ printed, close });
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("error", reject);
    child.on("close", (status) => reject(new Error(`${program} ended with ${status}: ${output}`)));
  });
}

/** Starts a server that prints its address on loopback. */
export async function startServer(program: string, args: string[], cwd: string): Promise<Host> {
  const { printed, close } = await start(program, args, /http:\/\/127\.0\.0\.1:\d+\//, cwd);
  return { url: printed, close };
}
