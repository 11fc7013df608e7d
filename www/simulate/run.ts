// Runs a simulation on the page's worker, which has the plan. Wherever it stops becomes the state.

import { effect, signal } from "@preact/signals";
import { body, client, delay, edit, experiment, isSolving, isStale, runTask, solved } from "../app";
import { editMicromagnetics, live, loop, micromagnetics } from "../explore";
import {
  NAMED_MATERIALS,
  type Protocol,
  type SimulationFrame,
  type SimulationReading,
} from "../model";
import { keepFiles } from "../worker/files";
import { Cancelled } from "../worker/latest";

export type Kind = Protocol["kind"];

export interface Moment extends SimulationFrame {
  /** How many readings there were by then. */
  readonly readings: number;
}

/** The last run, as far as it has come. */
export interface RunRecord {
  readonly protocol: Protocol;
  readonly readings: readonly SimulationReading[];
  /** Some of the frames, and always the last. */
  readonly moments: readonly Moment[];
  /** The one that has become the experiment's state, and that state's file. */
  readonly kept?: { readonly moment: Moment; readonly id: string | undefined };
}

const FRAME_MS = 30;
const SECONDS_PER_FRAME = 4e-12;
const MOMENT_BYTES = 100e6;

export const record = signal<RunRecord | null>(null);
export const running = signal<Kind | null>(null);
let isPausing = false;
let lastRun: Promise<unknown> = Promise.resolve();

const nextFrame = () => new Promise(requestAnimationFrame);

function protocolOf(kind: Kind): Protocol {
  if (kind === "relax") return { kind, torque: null, stable: true, max_iterations: null };
  if (kind === "evolve") {
    const relax_first = loop.get("relaxFirst") && !experiment.peek().magnetization.simulated;
    const { alpha } = micromagnetics.peek();
    return { kind, alpha, time: 1e-7, every: SECONDS_PER_FRAME, tolerance: null, relax_first };
  }
  const [x, y, z] = loop.get("field").map((millitesla) => millitesla / 1e3);
  return {
    kind,
    from: [x, y, z],
    to: [-x, -y, -z],
    steps: loop.get("steps"),
    back: true,
    torque: null,
  };
}

function whenSolved(): Promise<void> {
  let stop = () => {};
  return new Promise<void>((resolve) => {
    stop = effect(() => void (!isSolving.value && !isStale.value && resolve()));
  }).then(() => stop());
}

/** What a run starts from. Everything else may change under it. */
function origin(): string {
  const { body, threads, magnetization } = experiment.value;
  return JSON.stringify([body, threads, { ...magnetization, strokes: [] }]);
}

/** Play goes on in time from a moment of an earlier Play. */
function before(protocol: Protocol): RunRecord {
  const [old, state] = [record.peek(), experiment.peek().magnetization.simulated];
  const goesOn = protocol.kind === "evolve" && old?.protocol.kind === "evolve";
  if (!goesOn || !state || old.kept?.id !== state.id)
    return { protocol, readings: [], moments: [] };
  const { readings, now } = old.kept.moment;
  const moments = old.moments.filter((moment) => moment.now.time <= now.time);
  return { protocol, readings: old.readings.slice(0, readings), moments };
}

function withFrame(old: RunRecord, frame: SimulationFrame, since: number): RunRecord {
  const later = (reading: SimulationReading) => ({ ...reading, time: reading.time + since });
  const added = frame.new_readings.filter(({ time }) => since === 0 || time > 0).map(later);
  const readings = [...old.readings, ...added];
  const isFull = old.moments.length * 7 * frame.u.byteLength > MOMENT_BYTES;
  // A frame between two readings stays only until the next frame.
  const moments = old.moments.filter(
    (moment, at) => moment.new_readings.length > 0 && !(isFull && at % 2),
  );
  const moment = { ...frame, now: later(frame.now), readings: readings.length };
  return { ...old, readings, moments: [...moments, moment] };
}

/** Makes a moment the experiment's state, as one step that can be undone. */
export async function keep(moment: Moment): Promise<void> {
  await runTask("Keeping the state", async () => {
    const m = moment.m.slice(0, 3 * moment.u.length);
    const kept = await client.request("keep_simulated", m, { experiment: experiment.peek() });
    await keepFiles(kept.files);
    const [{ magnetization }, old] = [kept.experiment, record.peek()];
    const field = old?.protocol.kind === "hysteresis" && {
      micromagnetics: { ...micromagnetics.peek(), field: moment.now.field },
    };
    edit((now) => ({ ...now, magnetization, ...field }));
    record.value = old && { ...old, kept: { moment, id: magnetization.simulated?.id } };
    await whenSolved();
  });
  live.value = null;
}

async function follow(kind: Kind): Promise<void> {
  if (micromagnetics.peek().constants.length === 0) {
    const { exchange } = NAMED_MATERIALS[0].material;
    editMicromagnetics({
      constants: [{ region: null, exchange, anisotropy: null, cubic: null, dmi: null }],
    });
  }
  await whenSolved();
  const [protocol, started, replaced] = [protocolOf(kind), origin(), new AbortController()];
  const stopWatching = effect(() => void (origin() !== started && replaced.abort()));
  let [now, newest] = [before(protocol), undefined as Moment | undefined];
  const since = now.moments.at(-1)?.now.time ?? 0;
  // Frames that the browser has no time to draw are left out, or they would queue up.
  let isDrawing = false;
  const show = async () => {
    isDrawing = true;
    [record.value, live.value] = [now, newest ?? null];
    await nextFrame().then(nextFrame);
    isDrawing = false;
  };
  live.value = null;
  await runTask("Simulating", async (task) => {
    const first = { protocol, known: null };
    let frameIsOver = delay(FRAME_MS);
    for await (const frame of client.stream("advance_simulation", first, {
      signal: replaced.signal,
    })) {
      now = withFrame(now, frame, since);
      newest = now.moments.at(-1);
      if (!isDrawing) void show();
      task.onProgress({ stage: "", fraction: kind === "evolve" ? 0 : frame.progress });
      await (kind === "relax" ? delay(0) : frameIsOver);
      frameIsOver = delay(FRAME_MS);
      if (isPausing || task.signal.aborted) throw new Cancelled();
    }
  }).then(() => {
    stopWatching();
    if (!newest || replaced.signal.aborted) {
      live.value = null;
      return undefined;
    }
    void show();
    return keep(newest);
  });
}

export function pause(): void {
  isPausing = true;
}

/** Starts once the run before it has paused. */
export function start(kind: Kind): void {
  pause();
  lastRun = lastRun.then(async () => {
    [isPausing, running.value] = [false, kind];
    await follow(kind);
    running.value = null;
  });
}

// A record belongs to its mesh, and a moment on show gives way to any new result.
body.subscribe(() => {
  record.value = null;
});
solved.subscribe(() => {
  if (!running.peek()) live.value = null;
});
