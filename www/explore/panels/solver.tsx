import { edit, editSolver, experiment, METHOD_NAMES } from "../../app";
import { type Accuracy, hasTree, methodOf, optionsOf, SETTINGS, type Settings } from "../../model";
import { accuracyOf } from "../../model/rules";
import {
  Fold,
  glossary,
  Note,
  type Option,
  Section,
  Segmented,
  Select,
  Slider,
  type TermKey,
} from "../../ui";

const ACCURACIES: readonly Option<Accuracy>[] = [
  ["draft", "Draft"],
  ["normal", "Normal"],
  ["precise", "Precise"],
];
export const METHODS = optionsOf("method");
const ALL_THREADS = 0;

/** Whose settings a control shows. By default, the experiment's. */
interface Of {
  settings?: Settings;
  onChange?: (change: Partial<Settings>) => void;
}

/** The control of one setting, as `src/solver/settings.rs` describes it. */
export function SettingControl(props: Of & { of: keyof Settings }) {
  const { of: key, settings = experiment.value.solver, onChange = editSolver } = props;
  const setting = SETTINGS.find((setting) => setting.key === key);
  if (!setting) return null;
  const { label, control } = setting;
  const term = key in glossary ? (key as TermKey) : undefined;
  const shared = { label, term, onChange: (value: unknown) => onChange({ [key]: value }) };
  if (control.kind === "choice") {
    return <Segmented {...shared} options={control.options} value={String(settings[key])} />;
  }
  const { min, max, step } = control;
  return <Slider {...shared} min={min} max={max} step={step} value={Number(settings[key])} />;
}

/** A control for each setting of the FMMs, with the sliders first. */
export function FmmControls(props: Of) {
  const own = SETTINGS.filter(({ affects }) => affects !== "everything");
  const ordered = ["slider", "choice"].flatMap((kind) =>
    own.filter(({ control }) => control.kind === kind),
  );
  return (
    <>
      {ordered.map(({ key }) => (
        <SettingControl key={key} of={key} {...props} />
      ))}
    </>
  );
}

function ThreadChoice() {
  const chosen = experiment.value.threads ?? ALL_THREADS;
  const most = Math.max(navigator.hardwareConcurrency, chosen);
  const counts = Array.from({ length: most }, (_, i): Option<number> => [i + 1, `${i + 1}`]);
  return (
    <Select
      label="Threads"
      term="threads"
      value={chosen}
      options={[[ALL_THREADS, "Automatic"], ...counts]}
      onChange={(count) => edit({ kind: "threads", threads: count || null })}
    />
  );
}

export function SolverPanel({ open }: { open?: boolean }) {
  const { solver, body } = experiment.value;
  const hasAtoms = body.kind === "lattice" || body.kind === "atoms";
  const method = methodOf(experiment.value);
  const isFmm = hasTree(method);
  const accuracy = accuracyOf(experiment.value);
  const name = METHOD_NAMES[method];
  const settings = `θ ${solver.theta}, order ${solver.order}`;
  return (
    <Section title="Solver" summary={isFmm ? `${name}, ${settings}` : name} open={open}>
      {isFmm && (
        <Segmented
          label="Accuracy"
          term="accuracy"
          value={accuracy}
          options={ACCURACIES}
          onChange={(accuracy) => edit({ kind: "accuracy", accuracy })}
        />
      )}
      <Fold title="Settings" summary={isFmm ? `${name}, ${settings}` : name}>
        <Select
          label="Method"
          term="method"
          value={method}
          options={METHODS.filter(([of]) => !hasAtoms || [method, "dipole", "direct"].includes(of))}
          onChange={(method) => editSolver({ method })}
        />
        {isFmm && <FmmControls />}
        <ThreadChoice />
      </Fold>
      {isFmm && solver.theta >= 1 && (
        <Note>With theta at 1 or more, the series of an accepted pair need not converge.</Note>
      )}
    </Section>
  );
}
