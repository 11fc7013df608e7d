// The last run as far as it has come, and whether it still describes the experiment on the page.

import { computed, signal } from "@preact/signals";
import { experiment, lastThroughReload, solved, type Version } from "../app";
import {
  type Experiment,
  inputsOf,
  type Protocol,
  type SimulationFrame,
  type SimulationReading,
} from "../model";

export interface Moment extends SimulationFrame {
  /** How many readings there were by then. */
  readonly readings: number;
  /** The experiment as it was then, since a run follows edits. */
  readonly experiment: Experiment;
}

export interface RunRecord {
  readonly protocol: Protocol;
  readonly readings: readonly SimulationReading[];
  /** Some of the frames, and always the last. */
  readonly moments: readonly Moment[];
  /** The version that the run belongs to, until a moment has been kept. */
  readonly ranOn?: Version | undefined;
  /** The moment that has become a state, that state's file, and the experiment that it describes. */
  readonly kept?: { moment: Moment; id: string | undefined; experiment: Experiment };
}

/** How much the moments may take up in memory, and in the browser's storage. */
const [MOMENT_BYTES, SAVED_BYTES] = [100e6, 10e6];
/** A run under way is saved this often. */
const SAVE_MS = 300;

const latest = signal<RunRecord | null>(null);
const saved = signal<RunRecord | null>(null);
let savedAt = 0;

const meshOf = (of: Experiment | undefined) => JSON.stringify(of?.body);
const solvedMesh = computed(() => meshOf(solved.value?.experiment));

/** A record shows only with its own mesh, and comes back with that mesh after Undo or a lesson. */
export const record = computed(() =>
  meshOf(latest.value?.moments[0]?.experiment) === solvedMesh.value ? latest.value : null,
);

/** Whether the experiment on the page has the inputs of the one that the kept moment describes. */
export const isKeptCurrent = computed(() => {
  const kept = record.value?.kept;
  return kept !== undefined && inputsOf(kept.experiment) === inputsOf(experiment.value);
});

const bytesOf = (moments: readonly Moment[]) =>
  moments.length * 7 * (moments[0]?.u.byteLength ?? 0);

/** Leaves out moments until the record is quick to save. */
function thinned({ moments, ...rest }: RunRecord): RunRecord {
  const stride = rest.ranOn ? Infinity : Math.ceil(bytesOf(moments) / SAVED_BYTES);
  const isSaved = (moment: Moment, at: number) =>
    (moments.length - 1 - at) % stride === 0 || moment === rest.kept?.moment;
  return { ...rest, moments: moments.filter(isSaved) };
}

export function setRecord(next: RunRecord | null): void {
  latest.value = next;
  if (next?.ranOn && Date.now() < savedAt + SAVE_MS) return;
  [saved.value, savedAt] = [next && thinned(next), Date.now()];
}

/** Brings back the record that the tab had before a reload, and gives it. */
export async function restoreRecord(): Promise<RunRecord | null> {
  await lastThroughReload("simulation", saved);
  if (latest.peek()) return null;
  latest.value = saved.peek();
  return latest.peek();
}

/** `since` is the time at which this run took over from an earlier one. */
export function withFrame(
  old: RunRecord,
  frame: Omit<Moment, "readings">,
  since: number,
): RunRecord {
  const later = (reading: SimulationReading) => ({ ...reading, time: reading.time + since });
  const added = frame.new_readings.filter(({ time }) => since === 0 || time > 0).map(later);
  const readings = [...old.readings, ...added];
  const isFull = bytesOf(old.moments) > MOMENT_BYTES;
  // A frame between two readings stays only until the next frame.
  const moments = old.moments.filter(
    (moment, at) => moment.new_readings.length > 0 && !(isFull && at % 2),
  );
  const moment = { ...frame, now: later(frame.now), readings: readings.length };
  return { ...old, readings, moments: [...moments, moment] };
}
