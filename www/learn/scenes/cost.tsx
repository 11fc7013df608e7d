import { client } from "../../app";
import { type Experiment, inputsOf } from "../../model";
import { applied, settingEdits } from "../../model/rules";
import { CaptionedPlot, DASHED } from "../../plot";
import { format } from "../../ui";
import { Bars } from "../parts/bars";
import { keepingLast, products, remembering } from "./common";
import { flag, number, scene, whole } from "./scene";

const ORDERS = [2, 4, 6, 8];
/** Theta is tried in steps of one over this. */
const STEPS = 20;

const trials = remembering<{ error: number; near: number; far: number }>();

function tryOut(base: Experiment, theta: number, order: number) {
  const experiment = applied(base, settingEdits({ theta, order }));
  return trials(inputsOf(experiment), async () => {
    const { error } = await client.request("sampled_error", null, { experiment });
    const counts = await client.request("count_work", false, { experiment });
    const cost = products(order);
    return { error, near: cost.near * counts.near_pairs, far: cost.m2l * counts.m2l_pairs };
  });
}

/** By bisection. At a small enough theta all pairs are near, so some theta always does. */
async function widestTheta(base: Experiment, order: number, goal: number) {
  let [good, bad] = [1, STEPS + 1];
  while (bad - good > 1) {
    const middle = Math.ceil((good + bad) / 2);
    if ((await tryOut(base, middle / STEPS, order)).error <= goal) good = middle;
    else bad = middle;
  }
  const trial = await tryOut(base, good / STEPS, order);
  return { ...trial, order, theta: good / STEPS, work: trial.near + trial.far };
}

/** Several orders, each with the largest theta that keeps the same error. */
export const cost = scene({
  settings: { digits: whole(2, 1, 8) },
  values: {
    goal: "error",
    best_order: "count",
    best_theta: "number",
    best_work: "count",
    lowest_order_work: "count",
  },
  async show({ experiment }, { digits }) {
    const [goal, runs] = [10 ** -digits, [] as Awaited<ReturnType<typeof widestTheta>>[]];
    for (const order of ORDERS) runs.push(await widestTheta(experiment, order, goal));
    const best = runs.reduce((best, run) => (run.work < best.work ? run : best));
    const most = Math.max(...runs.map(({ work }) => work));
    return {
      values: {
        goal,
        best_order: best.order,
        best_theta: best.theta,
        best_work: best.work,
        lowest_order_work: runs[0].work,
      },
      cover: (
        <Bars
          title={`Multiplications, for an error under ${format.scientific(goal, 1)}`}
          legend={[
            ["Near pairs", "near"],
            ["M2L", "far"],
          ]}
          bars={runs.map((run) => ({
            label: `Order ${run.order}, θ ${format.fixed(run.theta, 2)}`,
            parts: [
              [run.near / most, "near"],
              [run.far / most, "far"],
            ],
            text: `${format.fixed(run.work / 1e6, 2)} million`,
            isMarked: run === best,
          }))}
        />
      ),
    };
  },
});

const lastDirect = keepingLast<number>();
const MOST_POWER = 5;

/** The time of many solves with a plan and without, from times that are measured on this device. */
export const plan = scene({
  settings: { power: number(0, 0, MOST_POWER), plot: flag(true) },
  values: {
    solves: "count",
    plan_s: "time",
    direct_s: "time",
    plan_in_solves: "count",
    plan_share: "share",
    planned_s: "time",
    unplanned_s: "time",
  },
  async show({ experiment, summary: { setup_s, solve_s } }, { power, plot }) {
    const direct = await lastDirect(inputsOf(experiment), () =>
      client.request("time_direct_sum", null),
    );
    const solves = Math.round(10 ** power);
    const planned = (count: number) => setup_s + count * solve_s;
    const unplanned = (count: number) => count * (setup_s + solve_s);
    const counts = Array.from({ length: 8 * MOST_POWER + 1 }, (_, at) => 10 ** (at / 8));
    const curve = (of: (count: number) => number) =>
      ({
        x: counts,
        y: counts.map(of),
        marked: [solves, of(solves)],
      }) as const;
    const [quickest, slowest] = [Math.min(direct, planned(1)), Math.max(direct, planned(1))];
    return {
      values: {
        solves,
        plan_s: setup_s,
        direct_s: direct,
        plan_in_solves: setup_s / solve_s,
        plan_share: setup_s / planned(solves),
        planned_s: planned(solves),
        unplanned_s: unplanned(solves),
      },
      style: { meshEdges: true },
      ...(plot && {
        cover: (
          <CaptionedPlot
            x={{ title: "Solves", range: [1, 10 ** MOST_POWER], log: true }}
            y={{
              title: "Seconds in all",
              range: [quickest / 2, 2 * slowest * 10 ** MOST_POWER],
              log: true,
            }}
            curves={[
              { label: "Direct sum", color: "near", ...curve((count) => count * direct) },
              { label: "FMM, nothing kept", color: "muted", dash: DASHED, ...curve(unplanned) },
              { label: "FMM, one plan", color: "far", ...curve(planned) },
            ]}
          />
        ),
      }),
    };
  },
});
