// Experiments to and from files and addresses.

import {
  type Catalog,
  type Experiment,
  type ExportKind,
  type FormulaError,
  filesOf,
  type Link,
  type Opened,
} from "../../model/index.ts";
import type { Context } from "../context.ts";
import type { StoredFile } from "../protocol.ts";

/** What `Session.open` says: an `Opened` without its typed arrays. */
type Recognised =
  | Extract<Opened, { experiment: Experiment }>
  | { kind: "probes"; name: string; points: number[][] }
  | { kind: "trace"; name: string; text: string };

/** The page keeps these, to hand them to the next worker. */
function storedFiles({ session }: Context, experiment: Experiment): StoredFile[] {
  return filesOf(experiment).flatMap(({ id }) => {
    const bytes = session.fileBytes(id);
    return bytes ? [{ id, bytes }] : [];
  });
}

export const experimentRequests = {
  catalog({ wasm }: Context, _: null): Catalog {
    return JSON.parse(wasm.catalog());
  },

  checkFormula({ wasm }: Context, text: string): FormulaError | null {
    return JSON.parse(wasm.checkFormula(text));
  },

  async open(
    context: Context,
    files: readonly File[],
  ): Promise<{ opened: Opened; stored: StoredFile[] }> {
    const { wasm, session } = context;
    context.progress("Reading", 0);
    for (const { name, size } of files) wasm.checkFileSize(name, size);
    const names = files.map(({ name }) => name);
    const contents = await Promise.all(files.map((file) => file.arrayBuffer()));
    const bytes = contents.map((buffer) => new Uint8Array(buffer));
    const current = JSON.stringify(context.experiment());
    const found: Recognised = JSON.parse(session.open(names, bytes, current));
    if (found.kind === "probes") {
      return { opened: { ...found, points: Float64Array.from(found.points.flat()) }, stored: [] };
    }
    if (found.kind === "trace") {
      const bytes = new TextEncoder().encode(found.text);
      return { opened: { kind: "trace", name: found.name, bytes }, stored: [] };
    }
    return { opened: found, stored: storedFiles(context, found.experiment) };
  },

  export(context: Context, kind: ExportKind): Uint8Array<ArrayBuffer> {
    const bytes =
      kind === "experiment"
        ? context.session.save(JSON.stringify(context.experiment()))
        : context.solved().export(kind);
    return bytes as Uint8Array<ArrayBuffer>;
  },

  fromAddress(context: Context, address: string): { experiment: Experiment; stored: StoredFile[] } {
    const experiment: Experiment = JSON.parse(context.session.fromAddress(address));
    return { experiment, stored: storedFiles(context, experiment) };
  },

  address({ wasm }: Context, experiment: Experiment): string {
    return wasm.address(JSON.stringify(experiment));
  },

  link(context: Context, _: null): Link {
    return JSON.parse(context.session.link(JSON.stringify(context.experiment())));
  },
};
