// Traces in and out.

import { attach, experiment, fileStem, runTask, view } from "../app";
import { download } from "../ui";
import { inspector, openTrace, shown } from "./shown";
import { isTool, set } from "./state";

export async function showTrace(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  await openTrace(name, bytes);
  await attach({ kind: "trace", name, bytes });
  // Somebody who has pinned a traversal opens the next one to compare them.
  if (!isTool("compare")) set({ tool: "audit" });
  view.fit();
}

export async function openExample(): Promise<void> {
  await runTask("Opening the example", async () => {
    const { default: trace } = await import("../../examples/faulty-trace.json");
    await showTrace("faulty-trace.json", new TextEncoder().encode(JSON.stringify(trace)));
  });
}

export async function exportTrace(): Promise<void> {
  const name =
    shown.peek()?.file?.replace(/\.gz$/, "") ?? `${fileStem(experiment.peek())}-trace.json`;
  await runTask("Exporting", async () => {
    download(name, await inspector.request("write_trace", null), "application/json");
  });
}
