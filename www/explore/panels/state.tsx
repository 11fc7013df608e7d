import { useState } from "preact/hooks";
import { catalog, edit, experiment, openStateFile, solved, stateName } from "../../app";
import type { PresetKind, StateSpec } from "../../model";
import { FileButton, format, Note, type Option, Select, Toggle } from "../../ui";
import { sidesOf } from "../vectors";
import { FormulaInput } from "./formula";
import { Parameters } from "./parameters";

interface Props {
  label: string;
  /** Null stands for the whole body. */
  region: string | null;
  /** The words for a region that has no state of its own. */
  whenNone?: string;
}

const NONE = "none";
const NEW_FILE = "new file";

export function stateOf(region: string | null): StateSpec | null {
  const { state, regions } = experiment.value.magnetization;
  return region === null
    ? state
    : (regions.findLast((set) => set.region === region)?.state ?? null);
}

function keyOf(state: StateSpec | null): string {
  if (state?.kind === "field") return `file:${state.name}`;
  if (state?.kind !== "preset") return state?.kind ?? NONE;
  return state.name === "along" ? "uniform" : state.name;
}

/** A vortex whose core suits the body's size. */
function firstFormula(): StateSpec {
  const longest = solved.value ? Math.max(...sidesOf(solved.value.info.bounds)) : 100;
  const core = format.typed(Number((longest / 5).toPrecision(1)));
  return { kind: "formula", text: `-y, x, ${core}`, normalize: true };
}

function choices(current: StateSpec | null): [state: StateSpec, text: string][] {
  const all: [StateSpec, string][] = [];
  for (const { name, label } of catalog().presets) {
    if (name !== "along")
      all.push([{ kind: "preset", name: name as PresetKind, values: [] }, label]);
  }
  all.push([firstFormula(), "Formula"]);
  for (const { name } of solved.value?.info.fields ?? []) {
    all.push([{ kind: "field", name }, `File: ${name}`]);
  }
  if (current && all.every(([state]) => keyOf(state) !== keyOf(current)))
    all.push([current, `File: ${stateName(current)}`]);
  return all;
}

function Details({ region }: Props) {
  const state = stateOf(region);
  const onChange = (next: StateSpec, step?: string) =>
    edit({ kind: "state", region, state: next }, { step });
  if (state?.kind === "formula") {
    return (
      <>
        <FormulaInput
          label={region === null ? "Formula" : "Formula for the region"}
          text={state.text}
          onChange={(text) => onChange({ ...state, text }, `formula of ${region}`)}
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
  const { label, region, whenNone } = props;
  const [wantsFile, setWantsFile] = useState(false);
  const all = choices(stateOf(region));
  const options = all.map(([choice, text]): Option<string> => [keyOf(choice), text]);
  options.push([NEW_FILE, "From a file…"]);
  const choose = (key: string) => {
    setWantsFile(key === NEW_FILE);
    const state = all.find(([choice]) => keyOf(choice) === key)?.[0] ?? null;
    if (key !== NEW_FILE) edit({ kind: "state", region, state });
  };
  return (
    <>
      <Select
        label={label}
        value={wantsFile ? NEW_FILE : keyOf(stateOf(region))}
        options={whenNone ? [[NONE, whenNone], ...options] : options}
        onChange={choose}
      />
      {wantsFile ? (
        <FileButton
          label="Choose a CSV, VTU or OVF file…"
          inputLabel="The file of a state"
          onChoose={([file]) => void openStateFile(file, region).then(() => setWantsFile(false))}
        />
      ) : (
        <Details {...props} />
      )}
    </>
  );
}
