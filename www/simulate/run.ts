// Runs a simulation on the page's worker, which has the plan. Wherever it stops becomes the state
// of the experiment that it ran on, even if another is on the page by then.

import { effect } from "@preact/signals";
import {
  adopt,
  client,
  delay,
  edit,
  editEarlier,
  experiment,
  runTask,
  solved,
  type TaskControls,
  untilSolved,
  userTasks,
  type Version,
  version,
} from "../app";
import { live, loop, micromagnetics } from "../explore";
import { type Edit, type Experiment, NAMED_MATERIALS, type Protocol, simulatedId } from "../model";
import { applied } from "../model/rules";
import { type Moment, type RunRecord, record, restoreRecord, setRecord, withFrame } from "./record";

export type Kind = Protocol["kind"];

const FRAME_MS = 30;
const SECONDS_PER_FRAME = 4e-12;

const runs = userTasks<Kind>();
export const { running, stop: pause } = runs;

const nextFrame = () => new Promise(requestAnimationFrame);

/** Whether any constant but Ms has been set. */
const hasMaterial = ({ materials }: Experiment) =>
  [materials, ...materials.regions].some(({ exchange, anisotropy, cubic, dmi }) =>
    [exchange, anisotropy, cubic, dmi].some((constant) => constant !== undefined),
  );

/** What a run starts from. The materials, the field, the solver and the strokes may change under it. */
function originOf({ id, experiment }: Version): string {
  const { body, threads, magnetization } = experiment;
  return JSON.stringify([
    id,
    body,
    threads,
    hasMaterial(experiment),
    { ...magnetization, strokes: [] },
  ]);
}

const isOnPage = (ranOn: Version) => originOf(version.value) === originOf(ranOn);

function protocolOf(kind: Kind, goesOn: boolean): Protocol {
  if (kind === "relax") return { kind, torque: null, stable: true, max_iterations: null };
  if (kind === "evolve") {
    const relax_first = loop.get("relaxFirst") && !goesOn;
    const { alpha } = micromagnetics.peek();
    return { kind, alpha, time: 1e-7, every: SECONDS_PER_FRAME, tolerance: null, relax_first };
  }
  const [x, y, z] = loop.get("field").map((millitesla) => millitesla / 1e3);
  const steps = loop.get("steps");
  return { kind, from: [x, y, z], to: [-x, -y, -z], steps, back: true, torque: null };
}

/** Play goes on in time only if the state is a moment of an earlier Play, on the same mesh. */
function firstRecord(kind: Kind): RunRecord {
  const [old, now] = [record.peek(), experiment.peek()];
  const kept = kind === "evolve" && old?.protocol.kind === kind ? old.kept : undefined;
  const isState = kept?.id === simulatedId(now) && kept?.experiment.unit === now.unit;
  if (!old || !kept || !isState || kept.moment.now.time === 0)
    return { protocol: protocolOf(kind, false), readings: [], moments: [] };
  return {
    protocol: protocolOf(kind, true),
    readings: old.readings.slice(0, kept.moment.readings),
    moments: old.moments.filter(({ now }) => now.time <= kept.moment.now.time),
  };
}

/** Makes a moment the state of `ranOn`. The edit joins any earlier one that has the name `step`. */
async function keep(run: RunRecord, moment: Moment, ranOn: Version, step?: string): Promise<void> {
  const m = moment.m.slice(0, 3 * moment.u.length);
  const ended = await client.keepSimulated(ranOn.experiment, m);
  const edits: Edit[] = [{ kind: "simulated", parts: ended.magnetization.simulated ?? [] }];
  if (run.protocol.kind === "hysteresis") edits.push({ kind: "field", field: moment.now.field });
  const kept = { moment, id: simulatedId(ended), experiment: applied(moment.experiment, edits) };
  setRecord({ ...run, ranOn: undefined, kept });
  if (!isOnPage(ranOn)) return editEarlier(ranOn, applied(ranOn.experiment, edits));
  edit(edits, { step });
  await untilSolved();
}

export async function keepMoment(run: RunRecord, moment: Moment): Promise<void> {
  adopt();
  await runTask("Keeping the state", () => keep(run, moment, version.peek()));
  live.value = null;
}

/** A body that has no material yet gets the exchange of the first named one. */
function ensureMaterial(step: string): void {
  if (hasMaterial(experiment.peek())) return;
  const { exchange } = NAMED_MATERIALS[0].material;
  edit({ kind: "material", region: null, properties: { exchange } }, { step });
}

async function simulate(kind: Kind, task: TaskControls): Promise<void> {
  const step = `run at ${performance.now()}`;
  ensureMaterial(step);
  let ranOn = version.peek();
  const stopped = new AbortController();
  const { signal } = stopped;
  task.signal.addEventListener("abort", () => stopped.abort());
  const stopWatching = effect(() => {
    if (isOnPage(ranOn)) ranOn = version.value;
    else stopped.abort();
  });
  let run: RunRecord | undefined;
  // Frames that the browser has no time to draw are left out, or they would queue up.
  let isDrawing = false;
  const show = async (shown: RunRecord) => {
    isDrawing = true;
    setRecord({ ...shown, ranOn });
    live.value = (isOnPage(ranOn) && shown.moments.at(-1)) || null;
    await nextFrame().then(nextFrame);
    isDrawing = false;
  };
  try {
    await untilSolved(signal);
    const first = firstRecord(kind);
    const since = first.moments.at(-1)?.now.time ?? 0;
    const asked = { protocol: first.protocol, known: null };
    let frameIsOver = delay(FRAME_MS);
    for await (const frame of client.stream("advance_simulation", asked, {
      signal,
      holdsWorker: true,
    })) {
      const { experiment } = solved.peek() ?? ranOn;
      run = withFrame(run ?? first, { ...frame, experiment }, since);
      if (!isDrawing) void show(run);
      task.onProgress({ stage: "", fraction: kind === "evolve" ? 0 : frame.progress });
      await (kind === "relax" ? delay(0) : frameIsOver);
      frameIsOver = delay(FRAME_MS);
    }
  } finally {
    stopWatching();
    if (run) {
      void show(run);
      await keep(run, run.moments[run.moments.length - 1], ranOn, step).finally(() => {
        live.value = null;
      });
    }
  }
}

/** The run starts once the previous run has been kept, unless the experiment is replaced first. */
export function start(kind: Kind): void {
  // With an id of the user's own, a new id can only mean another experiment, and never an edit.
  const id = adopt();
  void runs.start(kind, "Simulating", async (task) => {
    if (version.peek().id === id) await simulate(kind, task);
  });
}

// A run that a reload interrupted comes back paused.
void restoreRecord().then((run) => {
  const [ranOn, moment] = [run?.ranOn, run?.moments.at(-1)];
  if (run && ranOn && moment) void runTask("Keeping the state", () => keep(run, moment, ranOn));
});

// A moment on show gives way to any new result.
solved.subscribe(() => {
  if (!running.peek()) live.value = null;
});
