import { client } from "../../app";
import { type Hat, inputsOf } from "../../model";
import { CaptionedPlot, DASHED } from "../../plot";
import { distance as apart, at, dot } from "../../traversal/parts";
import type { KeyEntry, ScalarPaint } from "../../view";
import { HIDDEN, keepingLast, pointOf, unitOf, vertexNear } from "./common";
import { largest, OBSERVER_KEY, Plane } from "./plane";
import { flag, number, oneOf, point, scene } from "./scene";

/** The map's half width, in radii of the hat. */
const WIDTH = 1.5;
const PLOTTED = 80;

const lastMap = keepingLast<Hat>();
const ask = (vertex: number, points: ArrayLike<number>) =>
  client.request("hat", { vertex, points: Float64Array.from(points) });

/** One vertex's tetrahedra in the mesh, with its hat function on the cut. */
export const hat = scene({
  settings: { vertex: point() },
  values: { hat_tets: "count" },
  async show(result, settings) {
    const vertex = vertexNear(result, settings.vertex);
    const center = at(result.body.points, vertex);
    const { tets } = await ask(vertex, []);
    const values = Array.from(result.u, (_, other) => +(other === vertex));
    return {
      values: { hat_tets: tets.length },
      paint: { values, title: "Hat function φ", range: [0, 1], contours: true },
      style: { meshEdges: true },
      cut: { point: center, normal: [0, 0, 1] },
      layers: {
        tets: { kind: "tets", positions: tets.flat(2), paint: "near", fill: 0.05, width: 2 },
        vertex: dot(center, "split", 11),
      },
      key: [
        { label: "The vertex", color: "split", mark: "dot" },
        { label: "Its tetrahedra", color: "near", mark: "line" },
      ],
      tap: (other) => ({ vertex: pointOf(result, other) }),
    };
  },
});

/** One hat's potential on a plane through its vertex, against a point dipole's. */
export const dipole = scene({
  settings: {
    vertex: point(),
    show: oneOf("hat", "dipole"),
    distance: number(20, 1e-6, 1e6),
    angle: number(0, -360, 360),
    compare: flag(false),
  },
  values: {
    distance: "length",
    hat_u: "potential",
    dipole_u: "potential",
    dipole_ratio: "number",
    dipole_error: "share",
  },
  async show(result, { vertex: where, show, distance, angle, compare }) {
    const vertex = vertexNear(result, where);
    const center = at(result.body.points, vertex);
    const { tets } = await ask(vertex, []);
    const radius = largest(tets.flat().map((corner) => apart(corner, center)));
    const plane = new Plane(center, WIDTH * radius);
    const map = await lastMap([inputsOf(result.experiment), vertex], () =>
      ask(vertex, plane.samples()),
    );

    const steps = Array.from({ length: PLOTTED }, (_, at) => (plane.half * (at + 1)) / PLOTTED);
    const ray = await ask(
      vertex,
      [distance, ...steps].flatMap((length) => plane.point(length, angle)),
    );
    const curve = (u: readonly number[]) => ({
      x: steps,
      y: steps.map((_, at) => 1000 * u[at + 1]),
      marked: [distance, 1000 * u[0]] as const,
    });
    const peak = largest(map.exact);
    const top = Math.sign(ray.dipole[0] || 1) * 3000 * peak;
    const paint: ScalarPaint = {
      values: show === "hat" ? map.exact : map.dipole,
      title: `Potential of the ${show}`,
      unit: "A",
      range: [-1.5 * peak, 1.5 * peak],
      contours: true,
    };
    const observer = plane.observer(plane.point(distance, angle), 1);
    const source: KeyEntry =
      show === "hat"
        ? { label: "The hat's tetrahedra", color: "near", mark: "line" }
        : { label: "Point dipole", color: "split", mark: "dot" };
    return {
      values: {
        distance,
        hat_u: ray.exact[0],
        dipole_u: ray.dipole[0],
        dipole_ratio: ray.dipole[0] / ray.exact[0],
        dipole_error: ray.error[0] / Math.abs(ray.exact[0]),
      },
      style: HIDDEN,
      frame: plane.frame,
      layers: {
        map: plane.image(paint),
        tets: show === "hat" && { kind: "tets", positions: tets.flat(2), paint: "near", fill: 0 },
        ...observer.layers,
        vertex: dot(center, "split", 9),
      },
      key: [OBSERVER_KEY, source],
      handles: [observer.handle],
      figure: (
        <CaptionedPlot
          x={{ title: `Distance from the vertex (${unitOf(result)})`, range: [0, plane.half] }}
          y={{ title: "u (mA)", range: [Math.min(0, top), Math.max(0, top)] }}
          curves={[
            { label: "Hat", color: "near", ...curve(ray.exact) } as const,
            { label: "Point dipole", color: "ink", dash: DASHED, ...curve(ray.dipole) } as const,
          ].slice(0, compare ? 2 : 1)}
        />
      ),
    };
  },
});
