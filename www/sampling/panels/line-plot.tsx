import { computed } from "@preact/signals";
import { lengthUnit } from "../../app";
import { perVector, vectorAt } from "../../explore";
import type { Samples } from "../../model";
import { COMPONENT_PENS, type Curve, DockPlot, type Plot, prefixed } from "../../plot";
import { Button, Segmented } from "../../ui";
import { saveLine } from "../exports";
import { lengths, lineProbe, pointedAt } from "../probes";
import { settings } from "../settings";
import { shownAs } from "../units";
import { QUANTITIES } from "./group";

function plotOf(sampled: Samples): Plot {
  const plotted = settings.get("plotted");
  const [values, usual] = [sampled[plotted], shownAs(plotted)];
  const { symbol } = usual;
  const { unit, factor } = usual.unit === "mT" ? usual : prefixed(usual.unit, values);
  const start = vectorAt(sampled.points, 0);
  const x = perVector(sampled.points, (point) =>
    Math.hypot(...point.map((part, axis) => part - start[axis])),
  );
  const axes = {
    x: { title: `Distance from the start (${lengthUnit.value})` },
    y: { title: `${symbol} (${unit})` },
  };
  // This curve is wide, so that it still shows where a component lies on it.
  const main = (label: string, y: Float64Array): Curve => ({ label, color: "ink", width: 3, x, y });
  const scaled = values.map((value) => factor * value);
  if (plotted === "u") return { ...axes, curves: [main(symbol, scaled)] };
  const components = COMPONENT_PENS.map((pen, part) => ({
    ...pen,
    label: `${symbol} ${"xyz"[part]}`,
    x,
    y: perVector(scaled, (vector) => vector[part]),
  }));
  return { ...axes, curves: [main(`|${symbol}|`, lengths(values, factor)), ...components] };
}

const plot = computed(() => lineProbe.answer.value && plotOf(lineProbe.answer.value));

export function LinePlot() {
  if (!plot.value) return null;
  return (
    <DockPlot
      plot={plot.value}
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
