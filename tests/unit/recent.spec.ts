import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import {
  forgetRecent,
  MOST_RECENTS,
  mayOverwrite,
  recents,
  saveRecent,
} from "../../www/app/recent.ts";
import { unpack } from "../../www/app/storage.ts";
import type { Experiment } from "../../www/model/index.ts";
import { freshStorage, RING, STORED_V1, settle, withTheta } from "./support.ts";

const ids = () => recents().map(({ id }) => id);

test("an experiment that was stored without a list becomes its first entry, and stays", () => {
  freshStorage().set("tetrapole:experiment", STORED_V1);
  saveRecent("new", withTheta(0.1), false);
  expect(recents().map(({ experiment }) => experiment)).toEqual([withTheta(0.1), RING]);
});

test("version 1 of the list opens", () => {
  const sample = new URL("../fixtures/page/recent-v1.json", import.meta.url);
  freshStorage().set("tetrapole:recent", readFileSync(sample, "utf8"));
  expect(recents()).toEqual([{ id: "1-2", time: 1798000000000, experiment: RING }]);
});

test("an edit or a choice makes an entry the newest, and a change of view does not", () => {
  const items = freshStorage();
  saveRecent("a", withTheta(0.1), false);
  saveRecent("b", withTheta(0.2), false);
  saveRecent("a", { ...withTheta(0.1), view: { turned: true } }, false);
  expect([ids(), recents()[1].experiment.view]).toEqual([["b", "a"], { turned: true }]);
  saveRecent("a", withTheta(0.3), false);
  expect(ids()).toEqual(["a", "b"]);
  saveRecent("b", withTheta(0.2), true);
  expect(ids()).toEqual(["b", "a"]);
  forgetRecent("b");
  expect(JSON.parse(items.get("tetrapole:experiment") ?? "").value).toEqual(withTheta(0.3));
});

test("the oldest make room, in a long list and in a full storage", () => {
  for (const [quota, most] of [
    [Infinity, MOST_RECENTS],
    [5000, 15],
  ]) {
    freshStorage(quota);
    for (let count = 1; count <= 30; count++) saveRecent(`${count}`, withTheta(count / 100), false);
    expect(ids().slice(0, 2)).toEqual(["30", "29"]);
    expect(ids().length).toBeLessThanOrEqual(most);
  }
});

test("damaged storage reads as empty", () => {
  for (const text of [
    "{",
    '{"version":1,"value":[null,{"experiment":7}]}',
    '{"version":9,"value":[]}',
  ]) {
    freshStorage().set("tetrapole:recent", text).set("tetrapole:experiment", text);
    expect(recents()).toEqual([]);
  }
});

function painted(count: number): Experiment {
  const stroke = { path: [[1, 2, 3]], radius: 4, direction: [0, 0, 1] } as const;
  return { ...RING, magnetization: { ...RING.magnetization, strokes: Array(count).fill(stroke) } };
}

test("an experiment larger than the storage is kept whole, and erases no other", async () => {
  freshStorage(100_000);
  saveRecent("a", withTheta(0.1), false);
  saveRecent("large", painted(5000), false);
  saveRecent("larger", painted(5001), false);
  expect(ids()).toEqual(["larger", "large", "a"]);
  await settle();
  expect(await unpack(recents()[0].experiment)).toEqual(painted(5001));
});

test("an entry that does not fit even alone leaves the list as it was", () => {
  freshStorage(5000);
  saveRecent("a", withTheta(0.1), false);
  saveRecent("large", painted(200), false);
  expect(ids()).toEqual(["a"]);
});

test("another shape overwrites a plain body, but not a painted one or an assembly", () => {
  const shape = { name: "sphere", sizes: [] } as const;
  const sphere = {
    ...painted(0),
    body: { kind: "shape", shape, resolution: 5, jitter: 0 },
  } as const;
  const assembly = { ...painted(0), body: { kind: "assembly", parts: [] } } as const;
  const befores = [painted(0), painted(1), assembly];
  expect(befores.map((before) => mayOverwrite(before, sphere))).toEqual([true, false, false]);
  expect(mayOverwrite(painted(1), painted(2))).toBe(true);
});
