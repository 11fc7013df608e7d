// A small line plot that fills its place, with its text at the page's size.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { css } from "../../traversal/parts";
import { format } from "../../ui";
import type { Color } from "../../view";
import { roundValues } from "../../view/scale";

export interface Axis {
  readonly title: string;
  readonly range: readonly [number, number];
  readonly log?: boolean;
}

type Point = readonly [x: number, y: number];

export interface Curve {
  readonly label: string;
  readonly color: Color;
  readonly points: readonly Point[];
  readonly look?: "line" | "dashed" | "dotted";
  /** A point to make large. */
  readonly marked?: Point | undefined;
}

interface Props {
  x: Axis;
  y: Axis;
  curves: readonly Curve[];
}

function ticksOf({ range: [low, high], log }: Axis, most: number): number[] {
  if (!log) return roundValues(low, high, most);
  const [first, last] = [Math.ceil(Math.log10(low)), Math.floor(Math.log10(high))];
  const every = Math.ceil((last - first + 1) / most);
  return Array.from({ length: (last - first) / every + 1 }, (_, at) => 10 ** (first + at * every));
}

function TickText({ value, log }: { value: number; log: boolean | undefined }) {
  const power = Math.round(Math.log10(value));
  if (!log || (power >= 0 && power <= 3)) {
    const { text, unit } = format.si(value, "");
    return Math.abs(value) < 1e6 ? format.compact(value) : `${Number(text)} ${unit}`;
  }
  return (
    <>
      10
      <tspan dy="-0.5em" font-size="0.75em">
        {format.fixed(power, 0)}
      </tspan>
    </>
  );
}

function placer({ range, log }: Axis, from: number, to: number) {
  const scaled = (value: number) => (log ? Math.log10(value) : value);
  const [low, high] = range.map(scaled);
  return (value: number) => from + ((to - from) * (scaled(value) - low)) / (high - low);
}

function Drawing({ x, y, curves, size }: Props & { size: readonly number[] }) {
  const [width, height, em] = size;
  const [left, right, top, bottom] = [3.6 * em, width - 1.6 * em, 0.9 * em, height - 3 * em];
  const [across, up] = [placer(x, left, right), placer(y, bottom, top)];
  const placed = (points: readonly Point[]) =>
    points.map((at) => [across(at[0]), up(at[1])]).filter((at) => at.every(Number.isFinite));
  return (
    <svg width={width} height={height} role="img" aria-label={`${y.title} against ${x.title}`}>
      {ticksOf(y, Math.max(3, Math.floor(height / em / 4))).map((tick) => (
        <g key={tick} transform={`translate(${left} ${up(tick)})`}>
          <path class="grid" d={`M0 0H${right - left}`} />
          <text x={-0.5 * em} y={0.35 * em} text-anchor="end">
            <TickText value={tick} log={y.log} />
          </text>
        </g>
      ))}
      {ticksOf(x, Math.max(3, Math.floor(width / em / 6))).map((tick) => (
        <g key={tick} transform={`translate(${across(tick)} ${bottom})`}>
          <path class="grid" d={`M0 0V${top - bottom}`} />
          <text y={1.35 * em} text-anchor="middle">
            <TickText value={tick} log={x.log} />
          </text>
        </g>
      ))}
      <text x={(left + right) / 2} y={height - 0.3 * em} text-anchor="middle">
        {x.title}
      </text>
      {/* A nested picture clips the curves that leave the range. */}
      <svg width={width} height={bottom + 0.5 * em} aria-hidden="true">
        {curves.map(({ label, color, points, look = "line", marked }) => (
          <g key={label} class={`curve ${look}`} style={{ color: css(color) }}>
            <polyline points={placed(points).join(" ")} />
            {placed(look === "dotted" ? points : []).map(([cx, cy], at) => (
              <circle key={at} cx={cx} cy={cy} r={0.25 * em} />
            ))}
            {placed(marked ? [marked] : []).map(([cx, cy]) => (
              <circle key="marked" cx={cx} cy={cy} r={0.45 * em} />
            ))}
          </g>
        ))}
      </svg>
    </svg>
  );
}

export function Plot(props: Props) {
  const host = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<readonly number[] | null>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target, contentRect }]) => {
      const em = Number.parseFloat(getComputedStyle(target).fontSize);
      setSize([contentRect.width, contentRect.height, em]);
    });
    if (host.current) observer.observe(host.current);
    return () => observer.disconnect();
  }, []);
  const keyed = props.curves.length > 1 ? props.curves : [];
  return (
    <figure class="lesson-plot">
      <figcaption>
        <strong>{props.y.title}</strong>
        {keyed.map(({ label, color, look }) => (
          <span key={label} class={look} style={{ "--curve": css(color) }}>
            {label}
          </span>
        ))}
      </figcaption>
      <div ref={host}>{size && <Drawing {...props} size={size} />}</div>
    </figure>
  );
}
