import { client } from "../../app";
import type { Moment, Vec3 } from "../../model";
import { distance as apart, dot } from "../../traversal/parts";
import { format } from "../../ui";
import { HIDDEN } from "./common";
import { DARK, OBSERVER_KEY, PALE, Plane } from "./plane";
import { number, oneOf, scene } from "./scene";

/** By the coordinates that each one multiplies. */
const MOMENTS = ["0", "x", "y", "xx", "xy", "yy", "xxx", "xxy", "xyy", "yyy"] as const;
const SHOWN = MOMENTS.slice(0, 6);
/** The first is the one that moves. */
const OTHER_POLES: readonly [Vec3, number][] = [
  [[-2, 4, 0], -1],
  [[-4, -5, 0], 1],
  [[-7, -1, 0], -1],
];
const [REACH, STRONG] = [10, 0.15];
const plane = new Plane([0, 0, 0], 2.2 * REACH);

const powers = (name: string): Vec3 => [name.split("x").length - 1, name.split("y").length - 1, 0];
const plain = (value: number) => format.compact(Number(value.toFixed(6)), 3);
const Name = ({ name }: { name: string }) => (
  <>
    <i>Q</i>
    <sub>{name}</sub>
  </>
);

interface TableProps {
  places: readonly Vec3[];
  moments: readonly Moment[];
  chosen: string;
}

/** A row for each pole, with what it adds to each moment. */
function Sums({ places, moments, chosen }: TableProps) {
  const cells = (of: (moment: Moment) => number) =>
    SHOWN.map((name, at) => (
      <td key={name} class={name === chosen ? "chosen" : undefined}>
        {plain(of(moments[at]))}
      </td>
    ));
  return (
    <table class="sums">
      <thead>
        <tr>
          <th>Pole at</th>
          {SHOWN.map((name) => (
            <th key={name} class={name === chosen ? "chosen" : undefined}>
              <Name name={name} />
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {places.map(([x, y], pole) => (
          <tr key={pole}>
            <th scope="row">{`${plain(x)}, ${plain(y)}`}</th>
            {cells(({ terms }) => terms[pole])}
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row">Sum</th>
          {cells(({ sum }) => sum)}
        </tr>
      </tfoot>
    </table>
  );
}

/** Four poles of unit strength, their moments, and the potential of each. The body takes no part. */
export const moments = scene({
  settings: {
    show: oneOf("exact", "term", "series"),
    moment: oneOf("x", ...MOMENTS.filter((name) => name !== "x")),
    x: number(7, -REACH, REACH),
    y: number(2, -REACH, REACH),
    centre: number(0, -REACH, REACH),
    distance: number(18, 0.01, 100),
    angle: number(-20, -360, 360),
  },
  values: {
    moment: "number",
    shifted: "number",
    shift_error: "error",
    q_x: "number",
    q_xx: "number",
    q_xy: "number",
    exact_u: "number",
    series_u: "number",
    series_error: "share",
  },
  async show({ summary: { order } }, { show, moment, x, y, centre, distance, angle }) {
    const poles = [[[x, y, 0], 1], ...OTHER_POLES] satisfies [Vec3, number][];
    const [center, position]: Vec3[] = [[centre, 0, 0], plane.point(distance, angle)];
    const found = await client.request("moments", {
      cluster: { poles, center, order },
      wanted: MOMENTS.map(powers),
      only: show === "term" ? powers(moment) : null,
      points: new Float64Array([...position, ...plane.samples()]),
    });
    const named = (name: typeof moment) => found.moments[MOMENTS.indexOf(name)];
    const titles = {
      exact: "Exact potential",
      term: `Potential of Q${moment} alone`,
      series: `Series to order ${order}`,
    };
    const values = (show === "exact" ? found.exact : found.series).slice(1);
    const [observer, places] = [plane.observer(position, 1), poles.map(([place]) => place)];
    const radius = Math.max(...places.map((place) => apart(place, center)));
    const held = (value: number) => Math.max(-REACH, Math.min(REACH, Math.round(2 * value) / 2));
    return {
      values: {
        moment: named(moment).sum,
        shifted: named(moment).shifted,
        shift_error: Math.max(...found.moments.map((own) => Math.abs(own.shifted - own.sum))),
        q_x: named("x").sum,
        q_xx: named("xx").sum,
        q_xy: named("xy").sum,
        exact_u: found.exact[0],
        series_u: found.series[0],
        series_error: Math.abs(found.series[0] / found.exact[0] - 1),
      },
      style: HIDDEN,
      frame: plane.frame,
      camera: { azimuth: -90, elevation: 90, zoom: 1.35 },
      layers: {
        map: plane.image({ values, title: titles[show], range: [-STRONG, STRONG], contours: true }),
        sphere: new Plane(center, 0).circle(radius),
        centre: dot(center, DARK, 7),
        poles: {
          kind: "points",
          positions: places.slice(1).flat(),
          paint: PALE,
          size: 11,
          behind: "top",
        },
        pole: dot(places[0], "near", 17),
        signs: {
          kind: "labels",
          labels: poles.map(([at, q]) => ({ at, text: q > 0 ? "+1" : "−1", offset: [0, -19] })),
        },
        ...observer.layers,
      },
      key: [OBSERVER_KEY, { label: "A pole (drag it)", color: "near", mark: "dot" }],
      handles: [
        observer.handle,
        { at: places[0], moveTo: (to) => ({ x: held(to[0]), y: held(to[1]) }) },
      ],
      figure: (
        <Sums
          places={places.map(([x, y]) => [x - centre, y, 0])}
          moments={found.moments}
          chosen={moment}
        />
      ),
    };
  },
});
