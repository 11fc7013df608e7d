import { client } from "../../app";
import { arrowsOfM, M_KEY } from "./common";
import { largest } from "./plane";
import { flag, oneOf, scene } from "./scene";

/** Less than this share of Ms times the area is rounding. */
const NOISE = 1e-9;

/** The body, coloured by its potential or by one of its two kinds of charge. */
export const magnet = scene({
  settings: {
    show: oneOf("potential", "surface", "volume", "plain"),
    arrows: flag(true),
    edges: flag(false),
    glass: flag(false),
  },
  values: { surface_charge: "charge", volume_charge: "charge", highest_u: "potential" },
  async show(result, { show, arrows, edges, glass }) {
    const { faces, sigma, rho, on_surface, in_volume } = await client.request("charges", null);
    const ms = result.summary.max_ms;
    const noise = NOISE * ms * result.summary.magnetic_volume ** (2 / 3);
    const [surface_charge, volume_charge] = [on_surface, in_volume].map((q) => (q > noise ? q : 0));
    // On a scale of its own, so that a trace of charge does not look like a lot.
    const { min, max } = result.info.bounds;
    const longest = result.info.metres_per_unit * largest(max.map((x, axis) => x - min[axis]));
    const dense = Math.max(largest(rho), (5 * ms) / longest);
    const paints = {
      potential: { values: result.u, title: "Potential u", unit: "A", contours: true },
      volume: { values: rho, title: "Volume charge ρ", unit: "A/m²", range: [-dense, dense] },
      surface: undefined,
      plain: undefined,
    } as const;
    const isSeeThrough = glass && show === "surface";
    const drawn = isSeeThrough
      ? ({ ...arrowsOfM(result, 40), color: "ink", on: "volume" } as const)
      : arrowsOfM(result, 260);
    return {
      values: { surface_charge, volume_charge, highest_u: largest([...result.u]) },
      paint: paints[show],
      style: { opacity: show === "surface" ? 0 : 1, meshEdges: edges },
      layers: {
        faces: show === "surface" && {
          kind: "triangles",
          positions: faces.flat(2),
          paint: { values: sigma, title: "Surface charge σ", unit: "A/m", range: [-ms, ms] },
          fill: 1,
          opacity: glass ? sigma.map((charge) => Math.min(0.9, 0.12 + Math.abs(charge) / ms)) : 1,
          width: 0,
        },
      },
      arrows: arrows ? drawn : null,
      key: arrows ? [{ ...M_KEY, color: isSeeThrough ? "ink" : M_KEY.color }] : [],
    };
  },
});
