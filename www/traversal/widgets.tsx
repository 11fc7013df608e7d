// Small things that several tools show.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { editSolver, experiment } from "../app";
import { hasTree, type Pair } from "../model";
import { Button, format, Note, NumberField, Table } from "../ui";
import { cellName } from "./parts";
import { isForeign, noun, tree } from "./shown";
import { hovered, inspectPair } from "./state";

export const amperes = (value: number, digits = 3) => format.si(value, "A", digits);
export const points = (count: number) => format.counted(count, noun.value.one, noun.value.many);
export const ratio = (value: number) => (value === Infinity ? "∞" : format.decimal(value));
export const nameOf = (cell: number) => (tree.value ? cellName(tree.value, cell) : String(cell));
export const pairName = (pair: Pair) => pair.map(nameOf).join(" ← ");

/** By its number in its own tree. */
export function pointName(vertex: number): string {
  const first = tree.value?.firstSource ?? 0;
  if (first === 0) return `${noun.value.one} ${vertex}`;
  return vertex < first ? `target ${vertex}` : `source ${vertex - first}`;
}

export const clampIndex = (typed: number, count: number) =>
  Math.min(count - 1, Math.max(0, Math.round(typed)));

export const runsFmm = () => hasTree(experiment.value.solver.method);

/** Stands in for values and errors, and says why there are none yet. */
export function NoValues() {
  if (isForeign.value) {
    return <Note>This trace holds no values beside exact ones, so its errors are unknown.</Note>;
  }
  if (runsFmm()) return <Note>Waiting for the integrals…</Note>;
  return (
    <div class="row">
      <Note>The chosen method runs no traversal, so these decisions have no values.</Note>
      <Button label="Use Tet FMM" onClick={() => editSolver({ method: "tet" })} />
    </div>
  );
}

interface CellProps {
  label: string;
  /** Where two trees have the same id, the cell is taken from the tree of this one. */
  value: number;
  /** Whether a cell of the other tree will do. */
  anyTree?: boolean;
  onChange(cell: number): void;
}

/** Chooses a cell by its id, or by its number if it has none. */
export function CellField({ label, value, anyTree, onChange }: CellProps) {
  const [draft, setDraft] = useState<string>();
  const { names, level, firstSourceCell = 0 } = tree.value ?? {};
  if (!names) {
    return (
      <NumberField
        label={label}
        step={1}
        value={value}
        onChange={(index) => onChange(clampIndex(index, level?.length ?? 1))}
      />
    );
  }
  const isSameTree = (cell: number) => cell < firstSourceCell === value < firstSourceCell;
  const find = (id: string) => {
    const own = names.findIndex((name, cell) => name === id && isSameTree(cell));
    return own < 0 && anyTree ? names.indexOf(id) : own;
  };
  const found = draft === undefined ? value : find(draft.trim());
  const apply = () => {
    setDraft(undefined);
    if (found >= 0 && draft !== undefined) onChange(found);
  };
  return (
    <div class="field single">
      <span class="label">{found < 0 ? "No such id" : label}</span>
      <span class="number">
        <input
          type="text"
          aria-label={label}
          aria-invalid={found < 0}
          autocomplete="off"
          spellcheck={false}
          value={draft ?? names[value]}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onBlur={apply}
          onKeyDown={(event) => event.key === "Enter" && found >= 0 && apply()}
        />
      </span>
    </div>
  );
}

export interface PairRow {
  /** Null for a pair that the tree on show does not have. */
  readonly pair: Pair | null;
  readonly name?: string;
  readonly cells: readonly ComponentChildren[];
  readonly isCurrent?: boolean;
}

interface TableProps {
  label: string;
  /** The headings after the pair's own. */
  columns: readonly ComponentChildren[];
  rows: readonly PairRow[];
}

/** Pairs of cells. Pointing at one marks it in the view, and a click inspects it. */
export function PairTable({ label, columns, rows }: TableProps) {
  const mark = (pair: Pair | null) => () => {
    hovered.value = pair && { pair };
  };
  const head = ["Target ← source", ...columns];
  return (
    <Table class="figures" label={label} head={head} onPointerLeave={mark(null)}>
      {rows.map(({ pair, name, cells, isCurrent }, row) => (
        <tr key={row} aria-current={isCurrent || undefined} onPointerEnter={mark(pair)}>
          <th scope="row">
            {pair ? (
              <button
                type="button"
                onClick={() => inspectPair(pair)}
                onFocus={mark(pair)}
                onBlur={mark(null)}
              >
                {pairName(pair)}
              </button>
            ) : (
              name
            )}
          </th>
          {cells.map((cell, index) => (
            <td key={index}>{cell}</td>
          ))}
        </tr>
      ))}
    </Table>
  );
}
