import type { Convergence } from "../../model";
import { format } from "../../ui";
import "./parts.css";

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [330, 160, 44, 10, 130];

interface Props {
  convergence: Convergence;
  /** The order in use, which is marked. */
  order: number;
  /** The radii's sum over the distance. Theory lets each order multiply the error by this. */
  ratio: number;
}

/** One pair's error at each order, as a share of its exact potential. */
export function ErrorPlot({ convergence, order, ratio }: Props) {
  const decades = convergence.errors.map((error) =>
    Math.log10(Math.max(error / convergence.exact, 1e-16)),
  );
  const high = Math.ceil(Math.max(...decades, -1));
  const low = Math.floor(Math.min(...decades, high - 2));
  const x = (index: number) => LEFT + 8 + (index * (WIDTH - LEFT - 20)) / (decades.length - 1);
  const y = (decade: number) => TOP + ((high - decade) * (BOTTOM - TOP)) / (high - low);
  const every = Math.ceil((high - low) / 4);
  const ticks = Array.from({ length: (high - low) / every + 1 }, (_, tick) => high - tick * every);
  const slope = ratio > 0 && ratio < Infinity ? Math.log10(ratio) : null;
  const room = slope && ((slope < 0 ? low : high) - decades[0]) / slope;
  const run = Math.min(decades.length - 1, room ?? 0);
  const spoken = decades.map((decade, at) => `${at + 1}: ${format.scientific(10 ** decade)}`);
  return (
    <svg
      class="error-plot"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`Relative error by order. ${spoken.join("; ")}`}
    >
      {ticks.map((tick) => (
        <g key={tick}>
          <path class="grid" d={`M${LEFT} ${y(tick)}H${WIDTH}`} />
          <text x={LEFT - 6} y={y(tick) + 4} text-anchor="end">
            {tick === 0 ? "1" : "10"}
            {tick !== 0 && (
              <tspan dy={-5} font-size={9}>
                {format.fixed(tick, 0)}
              </tspan>
            )}
          </text>
        </g>
      ))}
      {slope !== null && (
        <path
          class="bound"
          d={`M${x(0)} ${y(decades[0])}L${x(run)} ${y(decades[0] + run * slope)}`}
        />
      )}
      <polyline points={decades.map((decade, at) => `${x(at)},${y(decade)}`).join(" ")} />
      {decades.map((decade, at) => (
        <g key={at} class={at + 1 === order ? "used" : undefined}>
          <circle cx={x(at)} cy={y(decade)} r={at + 1 === order ? 5.5 : 3} />
          <text x={x(at)} y={BOTTOM + 15} text-anchor="middle">
            {at + 1}
          </text>
        </g>
      ))}
      <text x={LEFT - 6} y={BOTTOM + 15} text-anchor="end">
        order
      </text>
      <path class="bound" d={`M${LEFT} ${HEIGHT - 4}h22`} />
      <text x={LEFT + 28} y={HEIGHT - 1}>
        slowest in theory: × {ratio === Infinity ? "∞" : format.decimal(ratio, 2)} per order
      </text>
    </svg>
  );
}
