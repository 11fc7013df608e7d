// Files in and out.

import type { Experiment, ResultExport } from "../model";
import { applied } from "../model/rules";
import { download, type MenuItem } from "../ui";
import { active, loadMode } from "./active-mode";
import { problem, runTask } from "./activity";
import { takeAttachments } from "./attachments";
import { fileStem } from "./describe";
import { showDialog } from "./display";
import { view, viewStatus } from "./drawing";
import { exampleStates } from "./examples";
import type { OpenedFile } from "./mode";
import { MODES } from "./modes";
import { openExperiment, returnFromLesson, snapshot } from "./snapshot";
import { client, solved } from "./solver";
import { claimId, commit, experiment, isStarted, setMode, show } from "./store";

type ExportKind = ResultExport | "experiment";

const whenStarted = new Promise<void>((resolve) => {
  isStarted.subscribe((isTrue) => isTrue && resolve());
});

export async function reopenAttachments(isReload: boolean): Promise<void> {
  for (const file of await takeAttachments(isReload)) {
    const entry = MODES.find(({ opens }) => opens === file.kind);
    if (entry) await (await loadMode(entry)).reopen?.(file);
  }
}

async function handToMode(file: OpenedFile): Promise<void> {
  const entry = MODES.find(({ opens }) => opens === file.kind);
  if (!entry) throw new Error(`${file.name} holds ${file.kind} data, which no mode here can show.`);
  const mode = await loadMode(entry);
  // A trace or probes belong with the user's own experiment, not with a lesson's.
  if (file.kind !== "lesson") returnFromLesson();
  await mode.open?.(file);
  setMode(entry.id);
}

/** Lessons are the page's own files, of which the solver knows nothing. */
async function isLesson(file: File): Promise<boolean> {
  const head = await file.slice(0, 4096).text();
  return /\.ya?ml$/i.test(file.name) || /format["']?\s*:\s*["']?tetrapole-lesson/.test(head);
}

/** What a new body inherits: a state that the user chose, but not one that came with an example. */
function withoutExampleState(): Experiment {
  const now = experiment.peek();
  const isExample = "shape" in now.body && exampleStates.has(JSON.stringify(now.magnetization));
  return isExample ? applied(now, [{ kind: "clear_states" }]) : now;
}

/** Opens files of any kind, which the solver tells apart by their content. */
export async function openFiles(files: readonly File[]): Promise<void> {
  const [first] = files;
  if (!first) return;
  problem.value = null;
  await runTask(`Reading ${first.name}`, async (task) => {
    await whenStarted;
    if (await isLesson(first)) return handToMode({ kind: "lesson", name: first.name, file: first });
    const opened = await client.open(files, { ...task, experiment: withoutExampleState() });
    if (!("experiment" in opened)) return handToMode(opened);
    if (opened.kind === "experiment") return openExperiment(opened.experiment, claimId());
    // The view may have changed while the file was read.
    const now = experiment.peek();
    const next = { ...opened.experiment, mode: now.mode, view: now.view };
    if (opened.kind === "vectors") return commit(() => next);
    show({ experiment: next, id: claimId() });
    view.setCamera({ zoom: 1, target: [0, 0, 0] });
  });
}

/** Takes the state of a region, or with null of the whole body, from a table or a mesh file. */
export async function openStateFile(file: File, region: string | null): Promise<void> {
  await runTask(`Reading ${file.name}`, async (task) => {
    const next = await client.openState(file, region, { ...task, experiment: experiment.peek() });
    commit(({ mode, view }) => ({ ...next, mode, view }));
  });
}

const ENDINGS: Record<ExportKind, string> = {
  vtu: ".vtu",
  csv: ".csv",
  ovf: ".ovf",
  octree: "-octree.vtu",
  experiment: ".tetrapole.json",
};

export async function exportFile(kind: ExportKind): Promise<void> {
  const saved = snapshot();
  await runTask("Exporting", async (task) => {
    const options = { ...task, experiment: saved };
    const bytes =
      kind === "experiment"
        ? client.request("save", null, options)
        : client.request("export", kind, options);
    download(fileStem(saved) + ENDINGS[kind], await bytes);
  });
}

export function exportItems(): MenuItem[] {
  const result = solved.value;
  const item = (kind: ExportKind, label: string, hint: string, isReady: boolean) => ({
    label,
    hint,
    disabled: !isReady,
    run: () => exportFile(kind),
  });
  return [
    item("vtu", "Result as VTU", "m, u, H and regions, for ParaView", result !== null),
    item("csv", "Result as CSV", "A row per vertex, in SI units", result !== null),
    ...(result?.info.is_grid
      ? [item("ovf", "State as OVF", "M per cell, for OOMMF and mumax3", true)]
      : []),
    {
      label: "Picture as PNG…",
      hint: "The view with its legend, at any size",
      disabled: viewStatus.value !== "ready",
      run: () => showDialog("picture"),
    },
    item("octree", "Octree as VTU", "The cells, with their levels", Boolean(result?.octree)),
    item("experiment", "Experiment file", "Everything, to open again or run natively", !!result),
    ...(active.value?.parts.flatMap((part) => part.exports?.() ?? []) ?? []),
  ];
}
