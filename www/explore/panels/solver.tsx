import { catalog, edit, editSolver, experiment, METHOD_NAMES } from "../../app";
import {
  type Accuracy,
  accuracyOf,
  hasTree,
  keepAccuracy,
  type Method,
  methodOf,
  type Settings,
  tuned,
} from "../../model";
import { Fold, Note, type Option, Section, Segmented, Select, Slider } from "../../ui";

const ACCURACIES: readonly Option<Accuracy>[] = [
  ["draft", "Draft"],
  ["normal", "Normal"],
  ["precise", "Precise"],
];
export const METHODS = Object.entries(METHOD_NAMES) as [Method, string][];
const ALL_THREADS = 0;

function setMethod(method: Method): void {
  edit((now) => keepAccuracy(catalog(), now, { ...now, solver: { ...now.solver, method } }));
}

/** Whose settings a control shows. By default, the experiment's. */
interface Of {
  settings?: Settings;
  onChange?: (change: Partial<Settings>) => void;
}

export function ThetaSlider({ settings = experiment.value.solver, onChange = editSolver }: Of) {
  return (
    <Slider
      label="Theta"
      term="theta"
      min={0.1}
      max={1.5}
      step={0.01}
      value={settings.theta}
      onChange={(theta) => onChange({ theta })}
    />
  );
}

export function OrderSlider({ settings = experiment.value.solver, onChange = editSolver }: Of) {
  return (
    <Slider
      label="Order"
      term="order"
      min={1}
      max={10}
      value={settings.order}
      onChange={(order) => onChange({ order })}
    />
  );
}

export function LeafSlider({ settings = experiment.value.solver, onChange = editSolver }: Of) {
  return (
    <Slider
      label="Leaf size"
      term="leaf"
      min={1}
      max={128}
      value={settings.leaf}
      onChange={(leaf) => onChange({ leaf })}
    />
  );
}

export function RuleChoice({ settings = experiment.value.solver, onChange = editSolver }: Of) {
  return (
    <Segmented
      label="Rule"
      term="rule"
      value={settings.rule}
      options={[
        ["fast", "Fast"],
        ["paper", "Paper"],
      ]}
      onChange={(rule) => onChange({ rule })}
    />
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
      onChange={(count) => edit((now) => ({ ...now, threads: count || null }))}
    />
  );
}

export function SolverPanel({ open }: { open?: boolean }) {
  const { solver, body } = experiment.value;
  const hasAtoms = body.kind === "lattice" || body.kind === "atoms";
  const method = methodOf(experiment.value);
  const isFmm = hasTree(method);
  const accuracy = accuracyOf(catalog(), experiment.value);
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
          onChange={(level) => edit((now) => tuned(catalog(), now, level))}
        />
      )}
      <Fold title="Settings" summary={isFmm ? `${name}, ${settings}` : name}>
        <Select
          label="Method"
          term="method"
          value={method}
          options={METHODS.filter(([of]) => !hasAtoms || [method, "dipole", "direct"].includes(of))}
          onChange={setMethod}
        />
        {isFmm && (
          <>
            <ThetaSlider />
            <OrderSlider />
            <LeafSlider />
            <RuleChoice />
          </>
        )}
        <ThreadChoice />
      </Fold>
      {isFmm && solver.theta >= 1 && (
        <Note>With theta at 1 or more, the series of an accepted pair need not converge.</Note>
      )}
    </Section>
  );
}
