import { expect, test } from "@playwright/test";
import {
  amendView,
  canRedo,
  canUndo,
  commit,
  experiment,
  modeId,
  redo,
  restore,
  setMode,
  show,
  undo,
  version,
} from "../../www/app/store.ts";
import { RING, withTheta } from "./support.ts";

const theta = () => experiment.value.solver.theta;

const editSolver = (settings) =>
  commit((now) => ({ ...now, solver: { ...now.solver, ...settings } }));

test.beforeEach(() =>
  restore({ past: [], present: { experiment: withTheta(0.5), id: null }, future: [] }),
);

test("undo and redo walk the edits, and a new edit ends the redo", () => {
  for (const theta of [0.6, 0.7]) editSolver({ theta });
  const seen = [undo, undo, undo, redo].map((move) => [move(), theta()][1]);
  expect(seen).toEqual([0.6, 0.5, 0.5, 0.6]);
  editSolver({ theta: 0.9 });
  expect(canRedo.value).toBe(false);
});

test("edits of one name are one step, and an edit that changes nothing is none", () => {
  editSolver({ theta: 0.5 });
  expect(canUndo.value).toBe(false);
  for (const theta of [0.6, 0.7]) commit(() => withTheta(theta), { step: "typing" });
  undo();
  expect([theta(), canUndo.value]).toEqual([0.5, false]);
});

test("the history ends after 200 steps", () => {
  for (let leaf = 1000; leaf < 1300; leaf++) editSolver({ leaf });
  while (canUndo.value) undo();
  expect(experiment.value.solver.leaf).toBe(1099);
});

test("undo leaves the mode and an amended view in place", () => {
  editSolver({ theta: 0.6 });
  setMode("lab");
  amendView((view) => ({ ...view, note: 1 }));
  undo();
  expect([theta(), modeId.value, experiment.value.view.note]).toEqual([0.5, "lab", 1]);
  setMode("explore");
});

test("looking gives no id to save under, and editing gives one that lasts", () => {
  commit((now) => ({ ...now, view: { colour: "m" } }));
  expect(version.value.id).toBeNull();
  editSolver({ theta: 0.6 });
  const { id } = version.value;
  editSolver({ theta: 0.7 });
  expect([typeof id, version.value.id]).toEqual(["string", id]);
  show({ experiment: RING, id: null });
  undo();
  expect(version.value.id).toBe(id);
});

test("an edit overwrites neither another tab's entry nor one whose file it drops", () => {
  show({ experiment: RING, id: "another tab's" });
  commit((now) => ({ ...now, body: { kind: "file", files: [{ name: "a.msh", id: "1" }] } }));
  const withFile = version.value.id;
  commit((now) => ({ ...now, body: RING.body }));
  expect(new Set(["another tab's", withFile, version.value.id]).size).toBe(3);
});
