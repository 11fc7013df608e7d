// Opened files that are no part of the experiment: a trace, or more probes than a link can hold.
// The tab remembers them, so that a reload opens them again.

import type { Opened } from "../model";
import { findFile, keepFiles } from "../worker/files";
import { recall, remember, whileWriting } from "./storage";
import { claimId } from "./store";

export type Attachment = Exclude<Opened, { experiment: unknown }>;
type Kind = Attachment["kind"];
type Remembered = Partial<Record<Kind, { id: string; name: string }>>;

const remembered = () => (recall("tab", "attachments") ?? {}) as Remembered;

export const attachedIds = () => Object.values(remembered()).map(({ id }) => id);

export async function attach(file: Attachment): Promise<void> {
  const { kind, name } = file;
  const bytes = kind === "trace" ? file.bytes : new Uint8Array(file.points.slice().buffer);
  const id = claimId();
  await whileWriting(async () => {
    await keepFiles([{ id, bytes }]);
    remember("tab", "attachments", { ...remembered(), [kind]: { id, name } });
  });
}

export function detach(kind: Kind): void {
  remember("tab", "attachments", { ...remembered(), [kind]: undefined });
}

/** What the tab had open before it was reloaded. After any other navigation it is forgotten. */
export async function takeAttachments(isReload: boolean): Promise<Attachment[]> {
  if (!isReload) remember("tab", "attachments", {});
  const found: Attachment[] = [];
  for (const [kind, { id, name }] of Object.entries(remembered())) {
    const bytes = (await findFile(id))?.bytes;
    if (!bytes) throw new Error(`This browser could not keep ${name}. Open it again.`);
    const points = () => new Float64Array(bytes.buffer);
    found.push(
      kind === "trace" ? { kind, name, bytes } : { kind: "probes", name, points: points() },
    );
  }
  return found;
}
