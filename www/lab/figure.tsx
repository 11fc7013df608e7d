import { useEffect, useRef, useState } from "preact/hooks";
import type UPlot from "uplot";
import { shownTheme } from "../app";
import type { Chart, Curve, StudyResults } from "../model";
import { format, Term } from "../ui";
import { titleOf, valueText } from "./axes";
import { hidden, solverName, toggleCurve } from "./chosen";
import { colourOf, dashesOf, sample, widthOf } from "./marks";
import { type Hit, pick, plot } from "./plot";
import { openRun } from "./runner";

/** How near a point, in pixels, a click has to be. */
const REACH = 18;

export const hasPoints = (chart: Chart) => chart.curves.some(({ points }) => points.length > 0);

function Tip({ hit, chart, rows }: { hit: Hit; chart: Chart; rows: StudyResults["rows"] }) {
  const { curve, point } = hit;
  const solver = solverName(rows[point.row].experiment.solver);
  return (
    <>
      <strong>{curve.label}</strong>
      {solver !== curve.label && curve.line !== "bound" && <span class="muted">{solver}</span>}
      {(["x", "y"] as const).map((side) => (
        <span key={side}>
          {titleOf(chart[side])}: {valueText(chart[side], point[side])}
        </span>
      ))}
      <span class="muted">Click to open this experiment</span>
    </>
  );
}

/** The plot, as large as its place. The Points table offers its clicks to the keyboard. */
export function Figure({ chart, rows }: { chart: Chart; rows: StudyResults["rows"] }) {
  const host = useRef<HTMLDivElement>(null);
  const drawn = useRef<UPlot | null>(null);
  const [[width, height], setSize] = useState([0, 0]);
  const [hit, setHit] = useState<Hit | null>(null);

  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize([contentRect.width, contentRect.height]),
    );
    if (host.current) observer.observe(host.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    setHit(null);
    if (!host.current || width === 0 || !hasPoints(chart)) return;
    const textSize = Number.parseFloat(getComputedStyle(host.current).fontSize);
    drawn.current = plot(host.current, chart, { width, height, theme: shownTheme.value, textSize });
    return () => {
      drawn.current?.destroy();
      drawn.current = null;
    };
  }, [chart, width, height, shownTheme.value]);

  const under = ({ clientX, clientY }: MouseEvent) => {
    if (!drawn.current) return null;
    const { left, top } = drawn.current.root.getBoundingClientRect();
    return pick(drawn.current, chart, [clientX - left, clientY - top], REACH);
  };
  const open = (event: MouseEvent) => {
    const found = under(event);
    if (found) openRun(rows[found.point.row]);
  };
  const tipPlace = hit && {
    left: `${hit.left}px`,
    top: `${hit.top}px`,
    translate: `${(-100 * hit.left) / width}% ${hit.top > height / 2 ? "calc(-100% - 1rem)" : "1rem"}`,
  };
  return (
    <div class={hit ? "lab-figure pointing" : "lab-figure"}>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: each point has a button in the table */}
      <div
        ref={host}
        role="img"
        aria-label={`${chart.title}. The Points table has the numbers.`}
        onPointerMove={(event) => setHit(under(event))}
        onPointerLeave={() => setHit(null)}
        onClick={open}
      />
      {hit && tipPlace && rows[hit.point.row] && (
        <div class="lab-tip" style={tipPlace}>
          <Tip hit={hit} chart={chart} rows={rows} />
        </div>
      )}
    </div>
  );
}

function Sample({ curve }: { curve: Curve }) {
  const [{ stroke, fill }, colour] = [sample(curve), colourOf(curve, shownTheme.value)];
  return (
    <svg viewBox="0 0 32 20" aria-hidden="true">
      <path
        d={stroke}
        fill="none"
        stroke={colour}
        stroke-width={widthOf(curve)}
        stroke-dasharray={dashesOf(curve, 1).join(" ")}
      />
      <path d={fill} fill={colour} />
    </svg>
  );
}

/** Names each curve with its slope. A click hides or shows it. */
export function Legend({ chart }: { chart: Chart }) {
  return (
    <ul class="lab-legend" aria-label="Curves">
      {chart.curves.map((curve) => (
        <li key={curve.label}>
          <button
            type="button"
            aria-pressed={!hidden.value.includes(curve.label)}
            onClick={() => toggleCurve(curve.label)}
          >
            <Sample curve={curve} />
            {curve.label}
          </button>
          {curve.slope !== null && (
            <span class="slope">
              <Term of="slope">slope</Term>{" "}
              <span class="value" data-value={curve.slope}>
                {format.fixed(curve.slope, 2)}
              </span>
            </span>
          )}
        </li>
      ))}
    </ul>
  );
}
