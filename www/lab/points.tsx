// The chart's numbers as a table, whose rows do for the keyboard what its points do for the mouse.

import type { Chart, Curve, StudyResults } from "../model";
import { Button, Fold, format, Note, Section, Table } from "../ui";
import { chart, record, solverName } from "./chosen";
import { studyExports } from "./exports";
import { titleOf, valueText } from "./plot";
import { openRun } from "./runner";

type Rows = StudyResults["rows"];

function CurveTable({ chart, curve, rows }: { chart: Chart; curve: Curve; rows: Rows }) {
  // Against time, nothing else says which settings a point has.
  const showsSettings = chart.x.unit === "s";
  const head = [...(showsSettings ? ["θ, order"] : []), titleOf(chart.x), titleOf(chart.y)];
  return (
    <Table class="lab-table" label={curve.label} head={head}>
      {curve.points.map(({ x, y, row }) => {
        const { solver } = rows[row].experiment;
        const [first, ...others] = [
          ...(showsSettings ? [`${solver.theta}, ${solver.order}`] : []),
          valueText(chart.x, x),
          valueText(chart.y, y),
        ];
        return (
          <tr key={`${row} ${x}`} data-x={x} data-y={y}>
            <th scope="row">
              <button
                type="button"
                title={`Open: ${solverName(solver)}`}
                onClick={() => openRun(rows[row])}
              >
                <span class="unseen">Open </span>
                {first}
              </button>
            </th>
            {others.map((text, column) => (
              <td key={column} class="value">
                {text}
              </td>
            ))}
          </tr>
        );
      })}
    </Table>
  );
}

/** The first refusal of each series. The later ones follow from it. */
function Refusals({ rows }: { rows: Rows }) {
  const refused = rows.filter((row) => row.refused);
  const firsts = refused.filter((row) => row === refused.find((r) => r.series === row.series));
  if (firsts.length === 0) return null;
  return (
    <Section title="Left out" summary={format.counted(refused.length, "run")}>
      {firsts.map(({ series, refused }) => (
        <Note key={series}>
          <strong>{series}</strong> ends early: {refused}.
        </Note>
      ))}
    </Section>
  );
}

function Checks() {
  const checks = record.value?.results.checks ?? [];
  if (checks.length === 0) return null;
  return (
    <Section title="Against the right values">
      <Table class="lab-table" label="Checks" head={[null, "Here", "Right"]}>
        {checks.map(({ name, value, right }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td class="value">{format.decimal(value, 4)}</td>
            <td class="value">{format.decimal(right, 4)}</td>
          </tr>
        ))}
      </Table>
    </Section>
  );
}

export function Points() {
  const [shown, rows] = [chart.value, record.value?.results.rows ?? []];
  const front = shown?.curves.find(({ line }) => line === "front");
  const curves = [...(front ? [front] : []), ...(shown?.curves.filter((c) => c !== front) ?? [])];
  return (
    <>
      <Refusals rows={rows} />
      <Checks />
      <Section title="Points">
        <Note>
          {curves.length > 0
            ? "Choose a point, here or in the plot, to open its experiment."
            : "The study's numbers appear here as they are computed."}
        </Note>
        {shown &&
          curves.map((curve, index) => (
            <Fold key={curve.label} title={curve.label} open={index === 0}>
              <CurveTable chart={shown} curve={curve} rows={rows} />
            </Fold>
          ))}
        <div class="row">
          {studyExports().map(({ label, disabled, run }) => (
            <Button key={label} label={label} icon="export" disabled={disabled} onClick={run} />
          ))}
        </div>
      </Section>
    </>
  );
}
