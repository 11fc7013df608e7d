import { batch } from "@preact/signals";
import { editSolver, experiment } from "../app";
import { CutControls, FmmControls, fieldUnit, METHODS } from "../explore";
import { type ComparedSide, hasTree, type Method, type Settings } from "../model";
import { applied, settingEdits } from "../model/rules";
import {
  Button,
  format,
  Label,
  Note,
  Readout,
  Section,
  Segmented,
  Select,
  Table,
  type TermKey,
  Value,
} from "../ui";
import { solverName } from "./chosen";
import {
  choices,
  compared,
  failure,
  forBody,
  hasAtoms,
  isComparing,
  retry,
  sideB,
} from "./comparison";

/** An accuracy preset stays one, with the numbers that it has for the new method. */
function withMethod(solver: Settings, method: Method): Settings {
  return applied(experiment.value, [...settingEdits(solver), ...settingEdits({ method })]).solver;
}

interface SideProps {
  side: "A" | "B";
  settings: Settings;
  onChange: (settings: Settings) => void;
}

function SolverChoice({ side, settings, onChange }: SideProps) {
  const own = {
    settings,
    onChange: (some: Partial<Settings>) => onChange({ ...settings, ...some }),
  };
  const fits = (method: Method) => forBody({ ...settings, method }).method === method;
  return (
    <Section title={`Solver ${side}`} summary={solverName(settings)}>
      <fieldset class="stack lab-side" aria-label={`Solver ${side}`}>
        <Select
          label="Method"
          term="method"
          value={settings.method}
          options={METHODS.filter(([method]) => fits(method))}
          onChange={(method) => onChange(withMethod(settings, method))}
        />
        {hasTree(settings.method) && <FmmControls {...own} />}
      </fieldset>
    </Section>
  );
}

export function CompareControls() {
  const [a, b] = [forBody(experiment.value.solver), sideB()];
  return (
    <>
      <SolverChoice side="A" settings={a} onChange={editSolver} />
      <SolverChoice side="B" settings={b} onChange={(against) => choices.set({ against })} />
    </>
  );
}

type Figure = readonly [
  key: keyof ComparedSide,
  label: string,
  term: TermKey,
  show: (value: number) => format.Quantity | string,
];

const FIGURES: readonly Figure[] = [
  ["energy", "Energy", "energy", (joules) => format.si(joules, "J", 5)],
  ["energy_reduced", "Reduced", "reducedEnergy", (value) => format.decimal(value, 5)],
  ["error", "Error", "error", format.scientific],
  ["setup_s", "Set-up", "setup", format.duration],
  ["potential_s", "Solve", "solve", format.duration],
  ["bytes", "Memory", "memory", format.bytes],
];

function SideBySide({ sides }: { sides: readonly ComparedSide[] }) {
  return (
    <Table class="lab-table lab-sides" label="A and B side by side" head={[null, "A", "B"]}>
      {FIGURES.filter(([key]) => sides[0][key] !== null).map(([key, label, term, show]) => (
        <tr key={key}>
          <th scope="row">
            <Label label={label} term={term} />
          </th>
          {["a", "b"].map((side, index) => {
            const value = sides[index][key] ?? Number.NaN;
            return (
              <td key={side}>
                <Value value={show(value)} output={[`${side}_${key}`, value]} />
              </td>
            );
          })}
        </tr>
      ))}
    </Table>
  );
}

function swap(): void {
  const [a, b] = [forBody(experiment.value.solver), sideB()];
  batch(() => {
    editSolver(b);
    choices.set({ against: a });
  });
}

export function CompareResults() {
  const found = compared.value?.found;
  const { symbol, unit, factor } = fieldUnit();
  const relative = (key: "relative_u" | "relative_h") => {
    const value = found?.[key] ?? Number.NaN;
    return { value: format.scientific(value), output: [key, value] } as const;
  };
  const field = (h: number) =>
    unit === "A/m" ? format.si(h, unit) : { text: format.decimal(factor * h), unit };
  return (
    <div class={isComparing.value ? "stale" : undefined}>
      <Section title="Side by side">
        {found ? <SideBySide sides={found.sides} /> : <Note>Nothing is compared yet.</Note>}
        <Button label="Swap A and B" onClick={swap} />
      </Section>
      <Section title="Difference">
        {found && (
          <>
            <Readout label="Relative, in u" term="difference" {...relative("relative_u")} />
            <Readout label="Relative, in H" term="difference" {...relative("relative_h")} />
            <Readout label="Largest in u" value={format.si(found.max_u, "A")} />
            <Readout label={`Largest in ${symbol}`} value={field(found.max_h)} />
          </>
        )}
        <Segmented
          label="Map"
          value={choices.get("map")}
          options={[
            ["u", "Potential u"],
            ["h", "Field H"],
          ]}
          onChange={(map) => choices.set({ map })}
        />
        <CutControls />
        {!hasAtoms.value && <Note>Cut the body open to see the difference inside it.</Note>}
      </Section>
    </div>
  );
}

/** Says what the map shows, also where the panels are hidden. */
export function CompareCaption() {
  if (failure.value !== null) {
    return (
      <div class="row lab-caption">
        <p role="alert">No comparison: {failure.value}.</p>
        <Button label="Try again" onClick={retry} />
      </div>
    );
  }
  const settings = compared.value?.settings ?? [forBody(experiment.value.solver), sideB()];
  return (
    <div class="row lab-caption">
      {["A", "B"].map((side, index) => (
        <p key={side}>
          <strong>{side}</strong> {solverName(settings[index])}
        </p>
      ))}
    </div>
  );
}
