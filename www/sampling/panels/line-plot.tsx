import { useEffect, useRef } from "preact/hooks";
import { isDark, isPresenting, lengthUnit, report } from "../../app";
import { vectorAt } from "../../explore";
import type { Samples } from "../../model";
import { Button, format, Segmented } from "../../ui";
import { saveLine } from "../exports";
import type { Curves } from "../plot";
import { lengths, lineProbe, pointedAt } from "../probes";
import { settings } from "../settings";
import { shownAs } from "../units";
import { QUANTITIES } from "./group";

/** Apart from the colours of near, far and target. The dashes tell them apart without colour. */
const COMPONENTS = [
  { axis: "x", colour: "#cc6677", dash: [8, 5] },
  { axis: "y", colour: "#2f9c8a", dash: [2, 4] },
  { axis: "z", colour: "#8470d6", dash: [] },
] as const;

/** Gives A and A/m the SI prefix that keeps the axis's numbers short. */
function withPrefix(shown: ReturnType<typeof shownAs>, values: Float64Array) {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const power = 1000 ** Math.floor(Math.log10(largest) / 3);
  const { unit } = format.si(power, shown.unit);
  return shown.unit === "mT" || unit === shown.unit ? shown : { ...shown, unit, factor: 1 / power };
}

function curvesOf(sampled: Samples): Curves {
  const plotted = settings.get("plotted");
  const { symbol, unit, factor } = withPrefix(shownAs(plotted), sampled[plotted]);
  const start = vectorAt(sampled.points, 0);
  const distances = lengths(
    sampled.points.map((part, at) => part - start[at % 3]),
    1,
  );
  const axes = { distances, lengthUnit: lengthUnit.value, symbol, unit };
  if (plotted === "u") {
    const values = sampled.u.map((u) => factor * u);
    return { ...axes, series: [{ label: symbol, colour: "ink", dash: [], values }] };
  }
  const vectors = sampled[plotted];
  const parts = COMPONENTS.map(({ axis, ...look }, index) => ({
    ...look,
    label: `${symbol} ${axis}`,
    values: distances.map((_, at) => factor * vectors[3 * at + index]),
  }));
  const values = lengths(vectors, factor);
  return { ...axes, series: [{ label: `|${symbol}|`, colour: "ink", dash: [], values }, ...parts] };
}

function Figure({ sampled }: { sampled: Samples }) {
  const [canvas, legend] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const curves = curvesOf(sampled);
  useEffect(() => {
    const point = (index: number | null) => {
      pointedAt.value = index;
    };
    const drawn = import("../plot").then(
      ({ plot }) =>
        canvas.current && legend.current && plot(canvas.current, legend.current, curves, point),
    );
    drawn.catch(report);
    return () =>
      void drawn.then(
        (stop) => stop?.(),
        () => undefined,
      );
  }, [sampled, curves.symbol, curves.lengthUnit, isDark.value, isPresenting.value]);
  return (
    <div class="line-plot">
      <div class="row">
        <Segmented
          label="Plotted along the line"
          bare
          value={settings.get("plotted")}
          options={QUANTITIES}
          onChange={(plotted) => settings.set({ plotted })}
        />
        <div ref={legend} class="line-legend" />
        <Button label="Save the line" onClick={saveLine} />
      </div>
      <div
        ref={canvas}
        class="line-canvas"
        role="img"
        aria-label={`${curves.symbol} in ${curves.unit} against the distance from the start`}
      />
    </div>
  );
}

export function LinePlot() {
  return lineProbe.answer.value && <Figure sampled={lineProbe.answer.value} />;
}
