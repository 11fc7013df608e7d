import { lengthUnit, report, solved } from "../../app";
import {
  Button,
  Fold,
  format,
  Note,
  Readout,
  Segmented,
  Slider,
  Toggle,
  VectorField,
} from "../../ui";
import { facePlane, frame, planeInUse } from "../frame";
import { lines, onPlane, slicePaint } from "../picture";
import { isFar, planeAxis, planeHeight, roundStep } from "../places";
import { LINE_COUNTS, MARGINS, type Settings, settings } from "../settings";
import { Group, QUANTITIES } from "./group";
import { WayBack } from "./way-back";

const AXES = (["x", "y", "z"] as const).map((axis) => [axis, axis] as const);

function setRange(range: readonly [number, number]): void {
  if (range[0] < range[1]) settings.set({ range });
  else report(`The slice's colours cannot run from ${range.join(" to ")}: put the lower first.`);
}

function Colours() {
  const [paint, range] = [slicePaint.value, settings.get("range")];
  const samples = onPlane.answer.value?.plane.samples;
  if (!paint?.range || !samples) return null;
  const [low, high] = paint.range.map((end) => Number(end.toPrecision(2)));
  return (
    <Fold title="Slice colours" summary={range ? "fixed range" : undefined}>
      <Toggle
        label="Slice contours"
        value={settings.get("contours")}
        onChange={(contours) => settings.set({ contours })}
      />
      {paint.map === "heat" && (
        <Toggle
          label="Logarithmic"
          value={paint.log ?? false}
          onChange={(log) => settings.set({ log, range: null })}
        />
      )}
      <Toggle
        label="Fixed slice range"
        value={range !== null}
        onChange={(isFixed) => settings.set({ range: isFixed ? [low, high] : null })}
      />
      {range && (
        <VectorField
          label="Slice range"
          unit={paint.unit}
          parts={["min", "max"]}
          value={range}
          onChange={setRange}
        />
      )}
      <Readout
        label="Samples"
        value={`${samples} × ${samples}`}
        output={["slice_samples", samples]}
      />
    </Fold>
  );
}

export function SliceControls() {
  const quantity = settings.get("quantity");
  return (
    <Group title="Slice">
      <Segmented
        label="Shows"
        term="flux"
        value={quantity}
        options={QUANTITIES}
        onChange={(next) => settings.set({ quantity: next, range: null })}
      />
      {quantity !== "u" && (
        <Segmented<Settings["part"]>
          label="Component"
          bare
          value={settings.get("part")}
          options={[["length", "Length"], ...AXES]}
          onChange={(part) => settings.set({ part, range: null })}
        />
      )}
      <Colours />
    </Group>
  );
}

function linesNote(): string {
  const { starts, isProjected } = lines.value ?? {};
  const summary = solved.value?.summary;
  if (starts?.length === 0) return "The field has no part in this plane: try another, or Space.";
  if (isProjected) return "The field leaves this plane. The lines follow only its part in it.";
  if (summary?.tets === 0 || summary?.method === "dipole") {
    return "The sources are point dipoles, so the lines stop at the body.";
  }
  return settings.get("linesOf") === "b"
    ? "Lines of B have no ends: they close through the magnet."
    : "Lines of H run from positive to negative magnetic charge.";
}

export function LinesControls() {
  const count = lines.value?.starts.length;
  return (
    <Group title="Field lines">
      <Segmented<Settings["linesOf"]>
        label="Lines of"
        term="flux"
        value={settings.get("linesOf")}
        options={[
          ["h", "H"],
          ["b", "B"],
        ]}
        onChange={(linesOf) => settings.set({ linesOf })}
      />
      <Segmented<Settings["linesIn"]>
        label="Drawn in"
        value={settings.get("linesIn")}
        options={[
          ["plane", "Plane"],
          ["space", "Space"],
        ]}
        onChange={(linesIn) => settings.set({ linesIn })}
      />
      <Slider
        label="Lines"
        term="fieldLines"
        min={LINE_COUNTS[0]}
        max={LINE_COUNTS[1]}
        clamp
        value={settings.get("lineCount")}
        onChange={(lineCount) => settings.set({ lineCount })}
      />
      <Note>
        {count ? (
          <output name="field_lines" data-value={count} aria-live="off">
            {format.counted(count, "line")}.{" "}
          </output>
        ) : null}
        {linesNote()}
      </Note>
    </Group>
  );
}

function centrePlane(axis: Settings["axis"]): void {
  settings.set({ axis, height: null });
  facePlane();
}

function Position() {
  const [axis, { min, max }, step] = [planeAxis(), frame(), roundStep()];
  return (
    <>
      <Segmented
        label="Across"
        value={settings.get("axis")}
        options={AXES}
        onChange={centrePlane}
      />
      <Slider
        label={`At ${settings.get("axis")}`}
        unit={lengthUnit.value}
        min={step * Math.ceil(min[axis] / step)}
        max={step * Math.floor(max[axis] / step)}
        step={step}
        fractional
        value={planeHeight()}
        onChange={(height) => settings.set({ height })}
      />
    </>
  );
}

export function PlaneControls() {
  const hasPlane = planeInUse() !== null;
  return (
    <Group title={hasPlane ? "Plane" : "Extent"}>
      {hasPlane && <Position />}
      <Slider
        label="Margin"
        term="margin"
        unit="%"
        min={100 * MARGINS[0]}
        max={100 * MARGINS[1]}
        step={5}
        clamp
        value={Math.round(100 * settings.get("margin"))}
        onChange={(percent) => settings.set({ margin: percent / 100 })}
      />
      {hasPlane && <Button label="Face the plane" onClick={facePlane} />}
      {hasPlane && settings.get("height") !== null && (
        <WayBack
          tool="plane"
          isFar={isFar(planeHeight(), planeAxis())}
          onReset={() => centrePlane(settings.get("axis"))}
        />
      )}
    </Group>
  );
}
