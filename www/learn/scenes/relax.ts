import { client } from "../../app";
import { inputsOf, type SimulationFrame } from "../../model";
import { arrowsOfM, keepingLast, M_KEY } from "./common";
import { scene, whole } from "./scene";

const protocol = { kind: "relax", torque: null, stable: true, max_iterations: 2000 } as const;
const lastRun = keepingLast<{ frames: SimulationFrame[]; seconds: number; direct: number }>();

async function run() {
  const [frames, start] = [[] as SimulationFrame[], performance.now()];
  for await (const frame of client.stream("advance_simulation", { protocol, known: null }))
    frames.push(frame);
  const seconds = (performance.now() - start) / 1000;
  return { frames, seconds, direct: await client.request("time_direct_sum", null) };
}

/** The body on its way to a state of least energy. Frame 0 is the start, and needs no simulation. */
export const relax = scene({
  settings: { frame: whole(0, 0, 10_000) },
  values: {
    frames: "count",
    solves: "count",
    all_solves: "count",
    energy_left: "share",
    run_s: "time",
    direct_run_s: "time",
  },
  async show(result, { frame }) {
    const idle = { frames: [], seconds: 0, direct: 0 };
    const { frames, seconds, direct } =
      frame > 0 ? await lastRun(inputsOf(result.experiment), run) : idle;
    const [shown, all] = [
      frames.at(Math.min(frame, frames.length) - 1),
      frames.at(-1)?.outcome.stray_fields ?? 0,
    ];
    const m = shown?.m ?? result.m;
    return {
      values: {
        frames: frames.length,
        solves: shown?.outcome.stray_fields ?? 0,
        all_solves: all,
        energy_left: shown
          ? shown.now.energies.total / frames[0].new_readings[0].energies.total
          : 1,
        run_s: seconds,
        direct_run_s: all * direct,
      },
      paint: { directions: m, title: "Direction of M" },
      arrows: arrowsOfM({ ...result, m }, 200),
      key: [M_KEY],
    };
  },
});
