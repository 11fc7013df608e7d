import { client } from "../../app";
import type { Vec3 } from "../../model";
import { distance, mix } from "../../traversal/parts";
import { format } from "../../ui";
import type { Label, Layer } from "../../view";
import { boxAround, HIDDEN } from "./common";
import { largest } from "./plane";
import { number, scene } from "./scene";

/** Apart from the colours of near, far and target. */
const [ADDED, SUBTRACTED] = ["#17897c", "#8a63d2"] as const;
/** Where each piece goes when they are pulled apart: across and up, in radii of the whole. */
const PLACES = [
  [-1.1, 1.05],
  [1.1, 1.05],
  [-1.1, -1.05],
  [1.1, -1.05],
] as const;

const centroid = ([a, b, c, d]: readonly Vec3[]) => mix(mix(a, b, 0.5), mix(c, d, 0.5), 0.5);

/** The paper's split of a tetrahedron into four, with the target as the apex of each. */
export const split = scene({
  settings: { position: number(0, -10, 10), apart: number(0, 0, 1) },
  values: {
    subtracted: "count",
    added_u: "potential",
    subtracted_u: "potential",
    sum_u: "potential",
    whole_u: "potential",
  },
  async show(_, { position, apart }) {
    const { tet, target, whole, pieces, sum } = await client.request("pieces", position);
    const middle = centroid(tet);
    const radius = largest(tet.map((corner) => distance(corner, middle)));
    // The target's way out runs across the picture, so that it is plain on which side it is.
    const { target: exit } = await client.request("pieces", 1);
    const heading = Math.atan2(exit[1] - middle[1], exit[0] - middle[0]);
    const placed = pieces.map((piece, index) => {
      const [across, up] = PLACES[index].map((share) => share * apart * radius);
      const move = ([x, y, z]: Vec3): Vec3 => [
        x + across * Math.cos(heading),
        y + across * Math.sin(heading),
        z + up,
      ];
      return { ...piece, move };
    });
    const [added, subtracted] = [1, -1].map((sign) => placed.filter((p) => sign * p.share > 0));
    const solid = (some: typeof placed, paint: `#${string}`): Layer => ({
      kind: "tets",
      positions: some.flatMap(({ corners, move }) => corners.flatMap(move)),
      paint,
      fill: 0.25,
      width: 2,
    });
    const copies = apart > 0 ? placed : placed.slice(0, 1);
    const labels = placed.map(
      ({ share, move }): Label => ({
        at: move([middle[0], middle[1], middle[2] - radius]),
        text: `${share < 0 ? "−" : "+"} ${format.fixed(100 * Math.abs(share), 0)} % of the volume`,
        color: "ink",
        offset: [0, 4],
      }),
    );
    const total = (some: typeof placed) => some.reduce((u, { potential }) => u + potential, 0);
    const half = radius * (0.85 + apart);
    return {
      values: {
        subtracted: subtracted.length,
        added_u: total(added),
        subtracted_u: -total(subtracted) || 0,
        sum_u: sum,
        whole_u: whole,
      },
      style: HIDDEN,
      camera: { azimuth: (heading * 180) / Math.PI - 90, elevation: 0, zoom: 1.15 },
      frame: boxAround(middle, [half, 0, half]),
      layers: {
        added: solid(added, ADDED),
        subtracted: solid(subtracted, SUBTRACTED),
        tets: { kind: "tets", positions: copies.flatMap(({ move }) => tet.flatMap(move)), fill: 0 },
        targets: {
          kind: "points",
          positions: copies.flatMap(({ move }) => move(target)),
          paint: "target",
          size: 12,
          behind: "top",
        },
        labels: apart > 0.7 && { kind: "labels", labels },
      },
      key: [
        { label: "Target", color: "target", mark: "dot" },
        { label: "Whole", color: "ink", mark: "line" },
        { label: "Added", color: ADDED },
        { label: "Subtracted", color: SUBTRACTED },
      ],
    };
  },
});
