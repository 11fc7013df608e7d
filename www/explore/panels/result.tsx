import { isStale, sampledError, solved, useVisibleOutputs } from "../../app";
import type { StageTime, Summary } from "../../model";
import { Fold, format, Note, Readout, Section } from "../../ui";
import { integrated } from "../integral";
import { live } from "../live";
import { Energy } from "./energy";
import { VectorTable } from "./vector-table";

interface BreakdownProps {
  parts: readonly (readonly [name: string, amount: number])[];
  show: (amount: number) => format.Quantity;
}

/** Parts of a whole, each with a bar for its share. */
function Breakdown({ parts, show }: BreakdownProps) {
  const whole = parts.reduce((sum, [, amount]) => sum + amount, 0);
  return parts.map(([name, amount]) => (
    <div key={name}>
      <Readout label={format.capitalised(name)} value={show(amount)} />
      <div class="share" style={{ "--share": `${whole > 0 ? (100 * amount) / whole : 0}%` }} />
    </div>
  ));
}

function Stages({ title, stages }: { title: string; stages: readonly StageTime[] }) {
  return (
    <>
      <h3>{title}</h3>
      <Breakdown parts={stages.map((s) => [s.stage, s.seconds])} show={format.duration} />
    </>
  );
}

function Accuracy() {
  const sampled = sampledError.value;
  return (
    <div>
      <Readout
        label="Error of the potential"
        term="error"
        value={sampled ? format.scientific(sampled.error) : "…"}
        output={sampled ? ["error", sampled.error] : undefined}
      />
      <Note>
        {sampled
          ? `Against the direct sum, at ${format.counted(sampled.samples, "vertex", "vertices")}`
          : "Checking against the direct sum"}
      </Note>
    </div>
  );
}

function Figures({ summary }: { summary: Summary }) {
  const { near_pairs, m2l_pairs, setup_s, solve_s } = summary;
  return (
    <>
      <Energy summary={summary} />
      <hr class="divider" />
      <Accuracy />
      <hr class="divider" />
      <Readout
        label="Near pairs"
        term="near"
        colour="var(--color-near)"
        value={format.count(near_pairs)}
        output={["near_pairs", near_pairs]}
      />
      <Readout
        label="Far pairs (M2L)"
        term="far"
        colour="var(--color-far)"
        value={format.count(m2l_pairs)}
        output={["m2l_pairs", m2l_pairs]}
      />
      <Readout
        label="Set-up"
        term="setup"
        value={format.duration(setup_s)}
        output={["setup_s", setup_s]}
      />
      <Readout
        label="Solve"
        term="solve"
        value={format.duration(solve_s)}
        output={["solve_s", solve_s]}
      />
      <Readout
        label="Memory"
        term="memory"
        value={format.bytes(summary.bytes)}
        output={["bytes", summary.bytes]}
      />
      <Fold title="Time and memory by stage">
        <Stages title="Set-up" stages={summary.setup_stages} />
        <Stages title="Solve" stages={summary.solve_stages} />
        <h3>Memory</h3>
        <Breakdown parts={summary.storage.map((s) => [s.name, s.bytes])} show={format.bytes} />
      </Fold>
      <Fold title="Means over the magnet">
        <VectorTable m={summary.mean_m} h={summary.mean_h} />
      </Fold>
    </>
  );
}

export function ResultPanel() {
  useVisibleOutputs();
  const summary = solved.value?.summary;
  const leading = integrated.value === null ? summary : integrated.value;
  const energy = leading && format.spoken(format.joules(leading.energy));
  return (
    <div class={isStale.value || live.value ? "stale" : undefined} aria-busy={isStale.value}>
      <Section title="Result" summary={energy}>
        {summary ? <Figures summary={summary} /> : <Note>No result yet</Note>}
      </Section>
    </div>
  );
}
