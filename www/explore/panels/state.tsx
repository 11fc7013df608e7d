import { catalog, solved } from "../../app";
import type { PresetKind, State } from "../../model";
import { format, Note, type Option, Select, Toggle } from "../../ui";
import { sidesOf } from "../vectors";
import { FormulaInput } from "./formula";
import { Parameters } from "./parameters";

interface Props {
  label: string;
  /** Null is offered, in these words, only if `whenNone` is given. */
  state: State | null;
  whenNone?: string;
  onChange: (state: State | null, step?: string) => void;
}

const NONE = "none";

function keyOf(state: State | null): string {
  if (state?.kind === "field") return `file:${state.name}`;
  if (state?.kind !== "preset") return state?.kind ?? NONE;
  return state.name === "along" ? "uniform" : state.name;
}

/** A vortex whose core suits the body's size. */
function firstFormula(): State {
  const longest = solved.value ? Math.max(...sidesOf(solved.value.info.bounds)) : 100;
  const core = format.typed(Number((longest / 5).toPrecision(1)));
  return { kind: "formula", text: `-y, x, ${core}`, normalize: true };
}

function choices(current: State | null): [state: State, text: string][] {
  const all: [State, string][] = [];
  for (const { name, label } of catalog().presets) {
    if (name !== "along")
      all.push([{ kind: "preset", name: name as PresetKind, values: [] }, label]);
  }
  all.push([firstFormula(), "Formula"]);
  for (const { name } of solved.value?.info.fields ?? []) {
    all.push([{ kind: "field", name }, `File: ${name}`]);
  }
  if (current?.kind === "csv") all.push([current, `Table: ${current.file.name}`]);
  return all;
}

function Details({ label, state, onChange }: Props) {
  if (state?.kind === "formula") {
    return (
      <>
        <FormulaInput
          label={label === "State" ? "Formula" : "Formula for the region"}
          text={state.text}
          onChange={(text) => onChange({ ...state, text }, `formula of ${label}`)}
        />
        <Toggle
          label="Normalise to length 1"
          value={state.normalize}
          onChange={(normalize) => onChange({ ...state, normalize })}
        />
      </>
    );
  }
  if (state?.kind !== "preset") return null;
  const entry = catalog().presets.find(({ name }) => name === state.name);
  if (!entry) return null;
  // The length of `uniform`'s vector counts, but what is typed here is only a direction.
  const edited = state.name === "uniform" ? "along" : state.name;
  return (
    <>
      <Parameters
        entry={entry}
        vectorLabel="Direction"
        values={state.values}
        onChange={(values) => onChange({ ...state, name: edited, values })}
      />
      <Note>{entry.about}</Note>
    </>
  );
}

/** Chooses a state, and edits its numbers or its formula. */
export function StateForm(props: Props) {
  const { label, state, whenNone, onChange } = props;
  const all = choices(state);
  const options = all.map(([choice, text]): Option<string> => [keyOf(choice), text]);
  return (
    <>
      <Select
        label={label}
        value={keyOf(state)}
        options={whenNone ? [[NONE, whenNone], ...options] : options}
        onChange={(key) => onChange(all.find(([choice]) => keyOf(choice) === key)?.[0] ?? null)}
      />
      <Details {...props} />
    </>
  );
}
