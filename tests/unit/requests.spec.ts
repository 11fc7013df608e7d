import { getEventListeners } from "node:events";
import { expect, test } from "@playwright/test";
import { Latest, type Turn } from "../../www/worker/latest.ts";
import type { Request } from "../../www/worker/protocol.ts";
import { Queue } from "../../www/worker/queue.ts";
import { deferred, outcomeOf, RING, settle, withTheta } from "./support.ts";

/** A queue whose worker answers only when the test says so. */
function manualQueue() {
  const sent: (Request & ReturnType<typeof deferred> & { isInterrupted?: boolean })[] = [];
  const queue = new Queue(() => ({
    run: (request) => sent[sent.push({ ...request, ...deferred() }) - 1].promise,
    interrupt: () => Object.assign(sent[sent.length - 1], { isInterrupted: true }),
  }));
  return { queue, sent };
}

test("requests go one at a time, and a failure does not stop the next", async () => {
  const { queue, sent } = manualQueue();
  const replies = [1, 2].map((vertex) => outcomeOf(queue.request("sources", vertex)));
  expect(sent).toHaveLength(1);
  sent[0].reject(new RangeError());
  await settle();
  sent[1].resolve("second");
  expect(await Promise.all(replies)).toEqual(["RangeError", "second"]);
});

test("a cancelled request rejects at once, and the next waits for the worker to stop", async () => {
  const [{ queue, sent }, abort] = [manualQueue(), new AbortController()];
  const cancelled = [1, 2].map((vertex) => outcomeOf(queue.request("sources", vertex, abort)));
  void queue.request("sources", 3);
  abort.abort();
  expect(await Promise.all(cancelled)).toEqual(["Cancelled", "Cancelled"]);
  expect(sent.map(({ isInterrupted }) => isInterrupted)).toEqual([true]);
  sent[0].reject(new Error("the work was cancelled"));
  await settle();
  expect(sent.map(({ argument }) => argument)).toEqual([1, 3]);
});

test("a request that gives way stops for another, and then starts again", async () => {
  const { queue, sent } = manualQueue();
  const long = queue.request("integrated", null, { givesWay: true });
  void queue.request("sources", 1);
  await expect.poll(() => sent[0].isInterrupted).toBe(true);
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

test("of the jobs that wait only the newest runs, and an outdated failure is no error", async () => {
  const [latest, first] = [new Latest(), deferred<string>()];
  const jobs = [() => first.promise, async () => "second", async () => "third"];
  const outcomes = jobs.map((job) => outcomeOf(latest.run(job)));
  first.reject(new RangeError());
  expect(await Promise.all(outcomes)).toEqual(["Cancelled", "Cancelled", "third"]);
  expect(await outcomeOf(latest.run(() => Promise.reject(new RangeError())))).toBe("RangeError");
  expect(latest.isBusy).toBe(false);
});

test("a job under way is aborted only when a newer one's patience ends", async () => {
  const [latest, turns] = [new Latest(), [] as Turn[]];
  const untilAborted = (turn: Turn) => {
    turns.push(turn);
    return new Promise((resolve) => turn.signal.addEventListener("abort", resolve));
  };
  const slow = outcomeOf(latest.run(untilAborted));
  void outcomeOf(latest.run(async () => "patient"));
  await settle();
  expect([turns[0].isNewest(), turns[0].signal.aborted]).toEqual([false, false]);
  expect(await latest.run(async () => "impatient", { patienceMs: 1 })).toBe("impatient");
  expect(await slow).toBe("Cancelled");
});
