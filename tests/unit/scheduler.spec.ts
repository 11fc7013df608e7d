// The numbers in the titles are those of the rules in www/worker/scheduler.ts.

import { getEventListeners } from "node:events";
import { expect, test } from "@playwright/test";
import { follow, problem, runTask, tasks, until, userTasks } from "../../www/app/activity.ts";
import type { Request } from "../../www/worker/protocol.ts";
import { Lane, Queue, type Turn } from "../../www/worker/scheduler.ts";
import { deferred, outcomeOf, RING, settle, withTheta } from "./support.ts";

/** A queue whose worker answers only when the test says so. */
function manualQueue() {
  const sent: (Request & ReturnType<typeof deferred> & { mayRestart?: boolean })[] = [];
  const queue = new Queue(() => ({
    run: (request) => sent[sent.push({ ...request, ...deferred() }) - 1].promise,
    interrupt: (how) => Object.assign(sent[sent.length - 1], how),
  }));
  return { queue, sent };
}

test("1: requests go one at a time, and a failure does not stop the next", async () => {
  const { queue, sent } = manualQueue();
  const replies = [1, 2].map((vertex) => outcomeOf(queue.request("sources", vertex)));
  expect(sent).toHaveLength(1);
  sent[0].reject(new RangeError());
  await settle();
  sent[1].resolve("second");
  expect(await Promise.all(replies)).toEqual(["RangeError", "second"]);
});

test("5: a cancelled request rejects at once, and the next waits for the worker to stop", async () => {
  const [{ queue, sent }, abort] = [manualQueue(), new AbortController()];
  const cancelled = [1, 2].map((vertex) => outcomeOf(queue.request("sources", vertex, abort)));
  void queue.request("sources", 3);
  abort.abort();
  expect(await Promise.all(cancelled)).toEqual(["Cancelled", "Cancelled"]);
  expect(sent.map(({ mayRestart }) => mayRestart)).toEqual([true]);
  sent[0].reject(new Error("the work was cancelled"));
  await settle();
  expect(sent.map(({ argument }) => argument)).toEqual([1, 3]);
});

test("2, 6: a background request stops for another without a restart, and then starts again", async () => {
  const { queue, sent } = manualQueue();
  const long = queue.request("integrated", null, { isBackground: true });
  void queue.request("sources", 1);
  await expect.poll(() => sent[0].mayRestart).toBe(false);
  sent[0].reject(new Error("the work was cancelled"));
  await settle();
  sent[1].resolve(null);
  await settle();
  sent[2].resolve("done");
  expect(await long).toBe("done");
  expect(sent.map(({ name }) => name)).toEqual(["integrated", "sources", "integrated"]);
});

test("a request is about the last solve that succeeded before its turn", async () => {
  const { queue, sent } = manualQueue();
  for (const experiment of [RING, withTheta(5)])
    void outcomeOf(queue.request("solve", null, { experiment }));
  void queue.request("regions", null);
  sent[0].resolve({});
  await settle();
  sent[1].reject(new Error());
  await settle();
  expect(sent[2].experiment).toBe(RING);
});

test("a stream gives each step, asks only when it is read, and leaves no abort listener", async () => {
  const [{ queue, sent }, { signal }] = [manualQueue(), new AbortController()];
  const stream = queue.stream("advance_study", "first" as never, { signal });
  for (const [value, next] of [
    ["coarse", "second"],
    ["fine", null],
  ]) {
    const step = stream.next();
    await settle();
    sent[sent.length - 1].resolve({ value, next });
    expect((await step).value).toBe(value);
    await settle();
    expect(getEventListeners(signal, "abort")).toEqual([]);
  }
  expect((await stream.next()).done).toBe(true);
  expect(sent.map(({ argument }) => argument)).toEqual(["first", "second"]);
});

test("3, 4: of the jobs that wait only the newest runs, and an outdated failure is no error", async () => {
  const [lane, first] = [new Lane(), deferred<string>()];
  const jobs = [() => first.promise, async () => "second", async () => "third"];
  const outcomes = jobs.map((job) => outcomeOf(lane.run(job)));
  first.reject(new RangeError());
  expect(await Promise.all(outcomes)).toEqual(["Cancelled", "Cancelled", "third"]);
  expect(await outcomeOf(lane.run(() => Promise.reject(new RangeError())))).toBe("RangeError");
  expect(lane.isBusy).toBe(false);
});

test("4: a job under way is aborted only when a newer one's patience ends", async () => {
  const [lane, turns] = [new Lane(), [] as Turn[]];
  const untilAborted = (turn: Turn) => {
    turns.push(turn);
    return new Promise((resolve) => turn.signal.addEventListener("abort", resolve));
  };
  const slow = outcomeOf(lane.run(untilAborted));
  void outcomeOf(lane.run(async () => "patient"));
  await settle();
  expect([turns[0].isNewest(), turns[0].signal.aborted]).toEqual([false, false]);
  expect(await lane.run(async () => "impatient", { patienceMs: 1 })).toBe("impatient");
  expect(await slow).toBe("Cancelled");
});

test("2: background requests go last, and do not interrupt each other", async () => {
  const { queue, sent } = manualQueue();
  const background = { isBackground: true };
  void queue.request("sources", 1, background);
  void queue.request("sources", 2, background);
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(sent[0].mayRestart).toBeUndefined();
  void queue.request("sources", 3);
  for (const at of [0, 1]) {
    sent[at].resolve(null);
    await settle();
  }
  expect(sent.map(({ argument }) => argument)).toEqual([1, 3, 2]);
});

test("5: cancelling the queue spares the background", async () => {
  const { queue, sent } = manualQueue();
  const energy = queue.request("integrated", null, { isBackground: true });
  const slice = outcomeOf(queue.request("sources", 1));
  queue.cancel();
  sent[0].resolve("done");
  expect([await energy, await slice, sent.length]).toEqual(["done", "Cancelled", 1]);
});

test("6: no restart stops a request while a simulation holds the worker", async () => {
  const [{ queue, sent }, abort] = [manualQueue(), new AbortController()];
  const stream = queue.stream("advance_simulation", "first" as never, { holdsWorker: true });
  const frame = stream.next();
  void outcomeOf(queue.request("sources", 1, abort));
  sent[0].resolve({ value: "frame", next: "second" });
  await frame;
  await settle();
  abort.abort();
  expect(sent[1].mayRestart).toBe(false);
  await stream.return(undefined);
  expect(sent[1].mayRestart).toBe(true);
});

test("6: pausing a simulation in the middle of a step keeps the worker", async () => {
  const [{ queue, sent }, abort] = [manualQueue(), new AbortController()];
  const options = { holdsWorker: true, signal: abort.signal };
  const frame = outcomeOf(queue.stream("advance_simulation", "first" as never, options).next());
  abort.abort();
  expect([await frame, sent[0].mayRestart]).toEqual(["Cancelled", false]);
});

const cancelTasks = () => {
  for (const { abort } of tasks.value) abort.abort();
};

test("5: Pause and Cancel reach a run that waits for the one before it", async () => {
  const runs = userTasks<string>();
  for (const stop of [runs.stop, cancelTasks]) {
    const [keeping, started] = [deferred<void>(), [] as string[]];
    const ended = ["first", "second"].map((name) =>
      runs.start(name, "Simulating", () => {
        started.push(name);
        return keeping.promise;
      }),
    );
    expect(runs.running.value?.name).toBe("second");
    stop();
    keeping.resolve();
    await Promise.all(ended);
    expect([started, runs.running.value, tasks.value]).toEqual([["first"], null, []]);
  }
});

test("5: Cancel ends a task that waits for a condition, and spares work without a label", async () => {
  const signals: AbortSignal[] = [];
  const stop = follow(
    () => "energy",
    async (_, { signal }) => signals.push(signal) && new Promise(() => {}),
  );
  const waiting = runTask("Sweep", ({ signal }) => until(() => false, signal));
  cancelTasks();
  await waiting;
  expect([signals[0].aborted, tasks.value, problem.value]).toEqual([false, [], null]);
  stop();
});
