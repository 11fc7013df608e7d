import { computed } from "@preact/signals";
import { AXIS_CURVES, type Curves, Figure, lengthUnit } from "../../app";
import { vectorAt } from "../../explore";
import type { Samples } from "../../model";
import { Button, format, Segmented } from "../../ui";
import { saveLine } from "../exports";
import { lengths, lineProbe, pointedAt } from "../probes";
import { settings } from "../settings";
import { shownAs } from "../units";
import { QUANTITIES } from "./group";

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
  const titles = {
    x: `Distance from the start (${lengthUnit.value})`,
    y: `${symbol} (${unit})`,
    at: `At (${lengthUnit.value})`,
  };
  const axes = { x: distances, titles };
  if (plotted === "u") {
    const values = sampled.u.map((u) => factor * u);
    return { ...axes, series: [{ label: symbol, colour: "ink", dash: [], values }] };
  }
  const vectors = sampled[plotted];
  const parts = AXIS_CURVES.map((look, index) => ({
    ...look,
    label: `${symbol} ${"xyz"[index]}`,
    values: distances.map((_, at) => factor * vectors[3 * at + index]),
  }));
  const values = lengths(vectors, factor);
  return { ...axes, series: [{ label: `|${symbol}|`, colour: "ink", dash: [], values }, ...parts] };
}

const curves = computed(() => lineProbe.answer.value && curvesOf(lineProbe.answer.value));

export function LinePlot() {
  if (!curves.value) return null;
  return (
    <Figure
      curves={curves.value}
      onPoint={(index) => {
        pointedAt.value = index;
      }}
      before={
        <Segmented
          label="Plotted along the line"
          bare
          value={settings.get("plotted")}
          options={QUANTITIES}
          onChange={(plotted) => settings.set({ plotted })}
        />
      }
      after={<Button label="Save the line" onClick={saveLine} />}
    />
  );
}
