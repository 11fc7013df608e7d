// An experiment in a few words.

import {
  type Body,
  type Entry,
  type Experiment,
  type Method,
  optionsOf,
  type StateSpec,
} from "../model";
import { format } from "../ui";
import { catalog } from "./solver";

export const METHOD_NAMES = Object.fromEntries(optionsOf("method")) as Record<Method, string>;

const labelIn = (entries: readonly Entry[], name: string) =>
  entries.find((entry) => entry.name === name)?.label ?? name;

export function bodyName(body: Body): string {
  if (body.kind === "file") return body.files.map(({ name }) => name).join(", ");
  if (body.kind === "atoms") return body.file.name;
  if (body.kind === "assembly") return format.counted(body.parts.length, "part");
  const shape = labelIn(catalog().shapes, body.shape.name);
  return body.kind === "lattice" ? `${shape} of ${body.lattice} atoms` : shape;
}

export function stateName(state: StateSpec): string {
  if (state.kind === "preset") return labelIn(catalog().presets, state.name);
  if (state.kind === "formula") return "Formula";
  return state.kind === "field" ? state.name : state.file.name;
}

/** What exported files are called, before their ending. It is never the opened file's own name. */
export function fileStem({ body }: Experiment): string {
  if ("shape" in body) return `${body.shape.name}-result`;
  if (body.kind === "assembly") return "parts-result";
  const name = (body.kind === "atoms" ? body.file : body.files[0])?.name ?? "";
  return `${name.replace(/(\.\w+)?(\.gz)?$/, "") || "mesh"}-result`;
}
