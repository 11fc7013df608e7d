import { octree, report, solved } from "../../app";
import {
  Chips,
  Fold,
  Note,
  type Option,
  Section,
  Segmented,
  Slider,
  Toggle,
  VectorField,
} from "../../ui";
import { type ScalarPaint, scaleOf } from "../../view";
import { backdrop } from "../backdrop";
import { octreeDepth, shownLevel } from "../drawing";
import { ARROW_COUNTS, AXES, type Look, look, MOST_ISOSURFACES } from "../look";
import { scalarPaint } from "../paint";
import { isShowingSources } from "../selection";

type Switch = { [K in keyof Look]: Look[K] extends boolean ? K : never }[keyof Look];

const COLOURS: readonly Option<Look["colour"]>[] = [
  ["u", "u"],
  ["m", "m"],
  ["h", "H"],
  ["region", "Region"],
];
const AXIS_OPTIONS = AXES.map((axis) => [axis, axis] as const);
const USUAL_ISOSURFACES = 10;

/** The selection's sources cover all but the cut, so they give way to whatever is asked for. */
function show(change: Partial<Look>): void {
  const isCut = Object.keys(change).every((field) => field.startsWith("cut"));
  look.set(isShowingSources() && !isCut ? { ...change, sources: false } : change);
}

/** Arrows would hide what is inside the body. They can be switched on again. */
const NO_ARROWS = { arrowsM: false, arrowsH: false };

function LookToggle({ label, field }: { label: string; field: Switch }) {
  const set = (isOn: boolean) => show({ [field]: isOn });
  return <Toggle label={label} value={look.get(field)} onChange={set} />;
}

function PercentSlider({ label, field }: { label: string; field: "cutAt" | "opacity" }) {
  return (
    <Slider
      label={label}
      unit="%"
      min={0}
      max={100}
      clamp
      value={Math.round(100 * look.get(field))}
      onChange={(percent) => show({ [field]: percent / 100 })}
    />
  );
}

/** Called when the user chooses another unit, to free whatever else is fixed in the old one. */
export const onFieldUnit = new Set<() => void>();

/** A fixed range of H is in the old unit, so it is freed. */
export function FieldUnitChoice() {
  return (
    <Segmented
      label="Field unit"
      value={look.get("fieldUnit")}
      options={[
        ["A/m", "A/m"],
        ["mT", "µ₀H in mT"],
      ]}
      onChange={(fieldUnit) => {
        look.set({ fieldUnit, ...(look.get("colour") === "h" && { range: null }) });
        for (const free of onFieldUnit) free();
      }}
    />
  );
}

/** A fixed range suits one quantity, so choosing another frees it. */
function ColourControls() {
  const colour = look.get("colour");
  if (backdrop.value.isPlain) return <Note>While the slice is on, it has the colours.</Note>;
  return (
    <>
      <Segmented
        label="Colour by"
        term="colour"
        value={colour}
        options={COLOURS}
        onChange={(next) => show({ colour: next, component: "all", range: null })}
      />
      {(colour === "m" || colour === "h") && (
        <Segmented
          label="Part"
          value={look.get("component")}
          options={[["all", colour === "m" ? "Direction" : "Length"], ...AXIS_OPTIONS]}
          onChange={(component) => show({ component, range: null })}
        />
      )}
      {colour === "h" && <FieldUnitChoice />}
    </>
  );
}

/** The colour bar's present ends, to start from. */
function coveringRange(paint: ScalarPaint): [number, number] {
  const { low, high } = scaleOf(paint);
  const grain = 10 ** (Math.floor(Math.log10(high - low)) - 2);
  const short = (end: number) => Number((Math.round(end / grain) * grain).toPrecision(12));
  return [short(low), short(high)];
}

function setRange(range: readonly [number, number]): void {
  if (range[0] < range[1]) show({ range });
  else report(`The colour range cannot run from ${range[0]} to ${range[1]}: put the lower first.`);
}

function RangeControls() {
  const [paint, range] = [scalarPaint.value, look.get("range")];
  if (!paint) return null;
  return (
    <>
      <Toggle
        label="Fixed colour range"
        value={range !== null}
        onChange={(isFixed) => show({ range: isFixed ? coveringRange(paint) : null })}
      />
      {range && (
        <VectorField
          label="Range"
          unit={paint.unit}
          parts={["min", "max"]}
          value={range}
          onChange={setRange}
        />
      )}
      <LookToggle label="Contour lines" field="contours" />
    </>
  );
}

export function CutControls() {
  const cut = look.get("cut");
  if (backdrop.value.cut !== undefined) return <Note>The cut follows the field's plane.</Note>;
  return (
    <>
      <Segmented
        label="Cut"
        value={cut}
        options={[["off", "Off"], ...AXIS_OPTIONS]}
        onChange={(axis) => show({ cut: axis })}
      />
      {cut !== "off" && (
        <>
          <PercentSlider label="Cut at" field="cutAt" />
          <LookToggle label="Keep the other side" field="cutFlipped" />
        </>
      )}
    </>
  );
}

function OctreeControls() {
  if (!look.get("octree") || !octree.value) return null;
  const level = shownLevel();
  const depth = octreeDepth.value ?? 0;
  return (
    <>
      <Segmented
        label="Cells"
        term="octree"
        value={level === null ? "leaves" : "level"}
        options={[
          ["level", "One level"],
          ["leaves", "Leaves"],
        ]}
        onChange={(which) => show({ level: which === "level" ? Math.min(2, depth) : null })}
      />
      {level !== null && (
        <Slider
          label="Level"
          min={0}
          max={depth}
          clamp
          value={level}
          onChange={(next) => show({ level: next })}
        />
      )}
    </>
  );
}

function Layers() {
  const hasTets = solved.value?.info.tets !== 0;
  const chip = (label: string, field: Switch, isOffered = true) => ({
    label,
    value: look.get(field) && isOffered,
    disabled: !isOffered,
    onChange: (isOn: boolean) => show({ [field]: isOn }),
  });
  return (
    <Chips
      label="Show"
      items={[
        chip("m arrows", "arrowsM"),
        chip("H arrows", "arrowsH"),
        {
          ...chip("Octree", "octree", octree.value !== null),
          onChange: (isOn) => show(isOn ? { octree: true, ...NO_ARROWS } : { octree: false }),
        },
        {
          label: "Isosurfaces",
          value: look.get("isosurfaces") > 0 && hasTets,
          disabled: !hasTets,
          onChange: (isOn) =>
            show(isOn ? { isosurfaces: USUAL_ISOSURFACES, ...NO_ARROWS } : { isosurfaces: 0 }),
        },
        chip("Mesh edges", "edges", hasTets),
      ]}
    />
  );
}

export function ViewPanel() {
  const isosurfaces = look.get("isosurfaces");
  return (
    <Section title="View">
      <ColourControls />
      <CutControls />
      <Layers />
      <OctreeControls />
      {isosurfaces > 0 && (
        <Slider
          label="Surfaces"
          term="isosurface"
          min={1}
          max={MOST_ISOSURFACES}
          clamp
          value={isosurfaces}
          onChange={(count) => show({ isosurfaces: count })}
        />
      )}
      <Fold title="Range and style" summary={look.get("range") ? "fixed range" : undefined}>
        <RangeControls />
        <PercentSlider label="Opacity" field="opacity" />
        <Slider
          label="Arrows"
          min={ARROW_COUNTS[0]}
          max={ARROW_COUNTS[1]}
          step={50}
          clamp
          value={look.get("arrowCount")}
          onChange={(arrowCount) => show({ arrowCount })}
        />
      </Fold>
    </Section>
  );
}
