// Small things that several tools show.

import type { ComponentChildren } from "preact";
import { editSolver, experiment } from "../app";
import type { Pair } from "../model";
import { hasTree } from "../model";
import { Button, format, Note } from "../ui";
import { isForeign, noun } from "./shown";
import { hovered, inspectPair } from "./state";

export const amperes = (value: number, digits = 3) => format.si(value, "A", digits);
export const points = (count: number) => format.counted(count, noun.value.one, noun.value.many);
export const ratio = (value: number) => (value === Infinity ? "∞" : format.decimal(value));
export const pairName = ([target, source]: Pair) => `${target} ← ${source}`;
export const clampIndex = (typed: number, count: number) =>
  Math.min(count - 1, Math.max(0, Math.round(typed)));

export const runsFmm = () => hasTree(experiment.value.solver.method);

/** Stands in for values and errors, and says why there are none yet. */
export function NoValues() {
  if (isForeign.value) {
    return <Note>A trace has only points, cells and pairs, so there are no values or errors.</Note>;
  }
  if (runsFmm()) return <Note>Waiting for the integrals…</Note>;
  return (
    <div class="row">
      <Note>The chosen method runs no traversal, so these decisions have no values.</Note>
      <Button label="Use Tet FMM" onClick={() => editSolver({ method: "tet" })} />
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
  return (
    <table class="figures" aria-label={label} onPointerLeave={mark(null)}>
      <thead>
        <tr>
          <th>Target ← source</th>
          {columns.map((column, index) => (
            <th key={index}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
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
      </tbody>
    </table>
  );
}
