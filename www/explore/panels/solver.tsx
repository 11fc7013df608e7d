import { catalog, edit, editSolver, experiment, METHOD_NAMES } from "../../app";
import { type Accuracy, accuracyOf, keepAccuracy, type Method, tuned } from "../../model";
import { Fold, Note, type Option, Section, Segmented, Select, Slider } from "../../ui";

const ACCURACIES: readonly Option<Accuracy>[] = [
  ["draft", "Draft"],
  ["normal", "Normal"],
  ["precise", "Precise"],
];
const METHODS = Object.entries(METHOD_NAMES) as [Method, string][];
const ALL_THREADS = 0;

function setMethod(method: Method): void {
  edit((now) => keepAccuracy(catalog(), now, { ...now, solver: { ...now.solver, method } }));
}

export function ThetaSlider() {
  return (
    <Slider
      label="Theta"
      term="theta"
      min={0.1}
      max={1.5}
      step={0.01}
      value={experiment.value.solver.theta}
      onChange={(theta) => editSolver({ theta })}
    />
  );
}

export function OrderSlider() {
  return (
    <Slider
      label="Order"
      term="order"
      min={1}
      max={10}
      value={experiment.value.solver.order}
      onChange={(order) => editSolver({ order })}
    />
  );
}

export function LeafSlider() {
  return (
    <Slider
      label="Leaf size"
      term="leaf"
      min={1}
      max={128}
      value={experiment.value.solver.leaf}
      onChange={(leaf) => editSolver({ leaf })}
    />
  );
}

export function RuleChoice() {
  return (
    <Segmented
      label="Rule"
      term="rule"
      value={experiment.value.solver.rule}
      options={[
        ["fast", "Fast"],
        ["paper", "Paper"],
      ]}
      onChange={(rule) => editSolver({ rule })}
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
  const method = hasAtoms && solver.method !== "direct" ? "dipole" : solver.method;
  const hasTree = method === "tet" || method === "dipole";
  const accuracy = accuracyOf(catalog(), experiment.value);
  const name = METHOD_NAMES[method];
  const settings = `θ ${solver.theta}, order ${solver.order}`;
  return (
    <Section title="Solver" summary={hasTree ? `${name}, ${settings}` : name} open={open}>
      {hasTree && (
        <Segmented
          label="Accuracy"
          term="accuracy"
          value={accuracy}
          options={ACCURACIES}
          onChange={(level) => edit((now) => tuned(catalog(), now, level))}
        />
      )}
      <Fold title="Settings" summary={hasTree ? `${name}, ${settings}` : name}>
        <Select
          label="Method"
          term="method"
          value={method}
          options={METHODS.filter(([of]) => !hasAtoms || of === "dipole" || of === "direct")}
          onChange={setMethod}
        />
        {hasTree && (
          <>
            <ThetaSlider />
            <OrderSlider />
            <LeafSlider />
            <RuleChoice />
          </>
        )}
        <ThreadChoice />
      </Fold>
      {hasTree && solver.theta >= 1 && (
        <Note>With theta at 1 or more, the series of an accepted pair need not converge.</Note>
      )}
    </Section>
  );
}
