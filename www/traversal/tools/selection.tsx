// The selected vertex or cell, and what makes up its potential.

import { client } from "../../app";
import { Button, format, Note, NumberField, Readout, Section, Term } from "../../ui";
import { ofResult } from "../answer";
import { flyTo } from "../camera";
import { cellsAround, css, length } from "../parts";
import { isForeign, noun, type Shown, unit } from "../shown";
import { cell, isTool, selectCell, selectVertex, vertex } from "../state";
import { toChild, toParent, toSibling } from "../walk";
import { amperes, CellField, clampIndex, NoValues, PairTable, points, ratio } from "../widgets";
import { reach } from "./reach";

/** Summing the contributions takes every core, so the picture of a new vertex goes first. */
const isPicturePending = () => isTool("sources") && !reach.isFresh;

const contributions = ofResult(() => {
  if (!isTool("sources", "map") || cell.value !== null || isForeign.value) return null;
  const index = vertex.value;
  return () => client.request("contributions", index);
}, isPicturePending);

const STORAGE = { half: "16-bit", single: "32-bit", double: "64-bit" };

function CellFacts({ now: { tree }, index }: { now: Shown; index: number }) {
  return (
    <>
      <Readout label="Level" term="level" value={String(tree.level[index])} />
      <Readout label="Holds" value={points(tree.count[index])} />
      <Readout
        label="Source radius"
        term="sourceRadius"
        value={length(tree.sourceRadius[index], unit.value)}
      />
      <Readout
        label="Target radius"
        term="targetRadius"
        value={length(tree.targetRadius[index], unit.value)}
      />
    </>
  );
}

export function SelectionPanel({ now }: { now: Shown }) {
  const { tree } = now;
  const leaf = cellsAround(tree, vertex.value).at(-1);
  const [chosen, shownCell] = [cell.value, cell.value ?? leaf];
  // The points of the tree that the selected one is in.
  const [first, end] =
    vertex.value < tree.firstSource ? [0, tree.firstSource] : [tree.firstSource, tree.order.length];
  const quiet = { iconOnly: true } as const;
  return (
    <Section title="Selection">
      <div class={chosen === null ? undefined : "dimmed"}>
        <NumberField
          label={tree.firstSource ? `${first ? "Source" : "Target"} point` : noun.value.title}
          step={1}
          value={vertex.value - first}
          onChange={(index) => selectVertex(first + clampIndex(index, end - first))}
        />
      </div>
      <div class={chosen === null ? "dimmed" : undefined}>
        <CellField
          label={chosen === null ? "In cell" : "Cell"}
          value={shownCell ?? 0}
          anyTree
          onChange={selectCell}
        />
      </div>
      <div class="row tight">
        <Button label="Up to the parent (U)" icon="up" {...quiet} onClick={toParent} />
        <Button
          label="Down to a child (D)"
          icon="down"
          {...quiet}
          disabled={chosen === null}
          onClick={toChild}
        />
        <Button label="Previous sibling ([)" icon="left" {...quiet} onClick={() => toSibling(-1)} />
        <Button label="Next sibling (])" icon="right" {...quiet} onClick={() => toSibling(1)} />
        <Button
          label="Fly to it"
          onClick={() => flyTo(shownCell === undefined ? [] : [shownCell])}
        />
      </div>
      {chosen !== null && <CellFacts now={now} index={chosen} />}
    </Section>
  );
}

/** The sum that gives the solver's u, and how far that is from exact. */
function PotentialPanel() {
  const sums = contributions.value;
  if (cell.value !== null || isForeign.value) return null;
  const row = (name: string, value: number, digits = 6) => ({
    value: amperes(value, digits),
    output: [`ledger_${name}`, value] as const,
  });
  return (
    <Section title="Potential here">
      {sums ? (
        <div class={contributions.isFresh ? "stack sum" : "stack sum stale"}>
          <Readout label="Near" term="near" colour={css("near")} {...row("near", sums.near_sum)} />
          <Readout label="Far" term="far" colour={css("far")} {...row("far", sums.far_sum)} />
          {sums.jumps !== null && (
            <Readout label="Jumps in M" term="jumps" {...row("jumps", sums.jumps)} />
          )}
          <Readout
            label={`Quadrature, ${STORAGE[sums.precision]}`}
            term="rounding"
            {...row("rounding", sums.rounding, 3)}
          />
          <hr class="divider" />
          <Readout label="The solver's u" term="potential" {...row("solver", sums.solver)} />
          <Readout label="Exact" term="exact" {...row("exact", sums.exact)} />
          <Readout label="Error" {...row("error", sums.solver - sums.exact, 3)} />
        </div>
      ) : (
        <NoValues />
      )}
    </Section>
  );
}

export const VertexPanels = ({ now }: { now: Shown }) => (
  <>
    <SelectionPanel now={now} />
    <PotentialPanel />
  </>
);

/** The far pairs that add most error at the selected vertex. */
export function WorstPairs({ now: { tree } }: { now: Shown }) {
  const LISTED = 40;
  if (cell.value !== null) return <Note>Walk down to a {noun.value.one} for its errors.</Note>;
  if (!contributions.value) return <NoValues />;
  const { far, vertex: index } = contributions.value;
  if (far.length === 0) return <Note>Every source is near, so no pair adds any error.</Note>;
  const largest = Math.abs(far[0].error) || 1;
  const rows = far.slice(0, LISTED).map((line) => ({
    pair: [line.target, line.source] as const,
    cells: [
      tree.level[line.source],
      <span key="ratio" class={line.ratio >= 1 ? "flagged" : undefined}>
        {ratio(line.ratio)}
      </span>,
      format.spoken(amperes(line.value)),
      <span key="error" class="meter" style={{ "--share": Math.abs(line.error) / largest }}>
        {format.spoken(amperes(line.error))}
      </span>,
    ],
  }));
  const label = `Most error at ${noun.value.one} ${index}`;
  const columns = ["Level", <Term key="ratio" of="ratio" />, "Adds", "Error"];
  return (
    <div class={contributions.isFresh ? "listing worst" : "listing worst stale"}>
      <h3>
        {label} <span class="note">of {format.counted(far.length, "far pair")}</span>
      </h3>
      <PairTable label={label} columns={columns} rows={rows} />
    </div>
  );
}
