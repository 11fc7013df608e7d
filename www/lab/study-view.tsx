import { bodyName, client, experiment, isBare, isPhone, stateName } from "../app";
import type { StudyName } from "../model";
import { Button, format, Note, Segmented, Select } from "../ui";
import { chart, choose, record, showChart, visibleChart } from "./chosen";
import { Curves, Figure } from "./figure";
import { running, type StudyRecord, start, stop } from "./runner";
import { CHOICES, entryOf, reach, SIZES, STUDIES, shown, THETAS } from "./studies";

function Reach({ name }: { name: StudyName }) {
  const field = name === "tradeoff" ? "theta" : "vertices";
  return (
    <Select
      label="How far to go"
      bare
      value={reach.get(field)}
      options={field === "theta" ? THETAS : SIZES}
      disabled={running.value?.name === name}
      onChange={(value) => reach.set({ [field]: value }, { undoable: false })}
    />
  );
}

/** Whether a study was started with the reach that is chosen now. */
const hasReach = ({ study }: StudyRecord) =>
  study.name === "tradeoff"
    ? study.min_theta === reach.get("theta")
    : Boolean(STUDIES[study.name].source) || study.max_vertices === reach.get("vertices");

function Toolbar({ name }: { name: StudyName }) {
  const [now, isRunning] = [record.value, running.value?.name === name];
  const canGoOn = !isRunning && now?.results.next && hasReach(now);
  const label = now ? "Run again" : "Run";
  return (
    <div class="row">
      <Button
        label={isRunning ? "Cancel" : label}
        icon={isRunning ? "close" : "play"}
        kind={isRunning || canGoOn ? "plain" : "primary"}
        onClick={() => (isRunning ? stop() : start(name))}
      />
      {canGoOn && <Button label="Continue" kind="primary" onClick={() => start(name, now)} />}
      {!STUDIES[name].source && <Reach name={name} />}
      {now && (
        <span class="lab-progress">
          {isRunning && (
            <progress aria-label="Runs" value={now.results.rows.length} max={now.results.total} />
          )}
          {now.results.rows.length} of {format.counted(now.results.total, "run")}
        </span>
      )}
    </div>
  );
}

function subject(name: StudyName): string {
  if (STUDIES[name].source) return "";
  if (name !== "tradeoff") return "A cube, magnetized along z.";
  const { body, magnetization } = record.value?.own ?? experiment.value;
  return `${bodyName(body)} · ${stateName(magnetization.state)}.`;
}

function Charts({ name }: { name: StudyName }) {
  const [now, whole, visible] = [record.value, chart.value, visibleChart.value];
  if (!now || !whole || !visible) {
    return (
      <p class="lab-empty">
        Run it to compute every point on this machine. Other busy programs will show in the times.
      </p>
    );
  }
  const isAlone = name === "threads" && now.study.max_threads === 1;
  return (
    <section class="lab-card" aria-label="Plot">
      <header class="row">
        <h3>{whole.title}</h3>
        <Segmented
          label="Chart"
          bare
          value={whole.name}
          options={now.results.charts.map(({ name }) => [name, name] as const)}
          onChange={showChart}
        />
      </header>
      <Figure chart={visible} rows={now.results.rows} />
      <Curves chart={whole} />
      <Note>
        {subject(name)} {whole.note}
      </Note>
      {isAlone && (
        <Note>
          There is only one thread to measure.{" "}
          {client.runtime?.reason ?? "If this machine has more, raise Threads in Explore's Solver."}
        </Note>
      )}
    </section>
  );
}

/** On a phone the list of studies is out of sight, so the title offers the others. */
function Title({ name }: { name: StudyName }) {
  if (!isPhone.value || isBare.value) return <h2>{STUDIES[name].label}</h2>;
  const options = CHOICES.map((choice) => [choice, entryOf(choice).label] as const);
  return <Select label="Study" bare value={name} options={options} onChange={choose} />;
}

export function StudyView() {
  const name = shown.value;
  if (name === "compare") return null;
  return (
    <div class="lab-view">
      <header>
        <Title name={name} />
        <p>
          <span class="muted">
            {STUDIES[name].source ? `${STUDIES[name].source} says:` : "The paper claims:"}
          </span>{" "}
          {STUDIES[name].claim}
        </p>
        <Toolbar name={name} />
      </header>
      <Charts name={name} />
    </div>
  );
}
