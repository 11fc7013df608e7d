import { useRef, useState } from "preact/hooks";
import { edit, experiment, solved } from "../../app";
import {
  type MagneticMaterial,
  NAMED_MATERIALS,
  type NamedMaterial,
  type Properties,
  type Vec3,
} from "../../model";
import {
  Fold,
  format,
  Note,
  NumberField,
  type Option,
  Section,
  Select,
  Slider,
  Toggle,
  VectorField,
} from "../../ui";
import { loop, micromagnetics } from "../micromagnetics";

const AS_WHOLE = "as the whole body";
const DEGREE = Math.PI / 180;

const tidy = (value: number) => Number(value.toPrecision(10));
const scaled = ([x, y, z]: Vec3, by: number): Vec3 => [tidy(x * by), tidy(y * by), tidy(z * by)];
/** A box's value and handler, for an SI value that is shown in a unit of this size. */
const inUnitsOf = (size: number, value: number, set: (value: number) => void) => ({
  value: tidy(value / size),
  onChange: (typed: number) => set(tidy(typed * size)),
});

/** The properties that have been set for a region. */
const setFor = (region: string | null) =>
  experiment.value.materials.regions.filter((set) => set.region === region);

/** What holds in a region, or with null in the whole body. */
function constantsOf(region: string | null): MagneticMaterial {
  const unset = { ...NAMED_MATERIALS[0].material, exchange: 0 };
  return Object.assign(unset, experiment.value.materials, ...setFor(region));
}

function namedAs(region: string | null): NamedMaterial | undefined {
  const [own, summary] = [constantsOf(region), solved.value?.summary];
  const ms = summary?.materials.find((set) => set.region === region)?.ms ?? summary?.default_ms;
  const figures = (of: typeof own) => String([of.exchange, of.anisotropy.k, of.cubic.k]);
  return NAMED_MATERIALS.find(
    ({ material }) => material.ms === ms && figures(material) === figures(own),
  );
}

function MaterialForm({ region }: { region: string | null }) {
  const [{ exchange, anisotropy, cubic, dmi }, named] = [constantsOf(region), namedAs(region)];
  const set = (properties: Properties) => edit({ kind: "material", region, properties });
  const options = NAMED_MATERIALS.map(({ name, label }): Option<string> => [name, label]);
  if (setFor(region).length > 0) options.push([AS_WHOLE, "As the whole body"]);
  const choose = (name: string) =>
    edit(
      name === AS_WHOLE
        ? { kind: "clear_material", region }
        : { kind: "named_material", region, name },
    );
  return (
    <>
      <Select
        label="Material"
        value={named?.name ?? ""}
        options={named ? options : [["", exchange > 0 ? "Your own" : "None yet"], ...options]}
        onChange={choose}
      />
      <Fold title="Constants" summary={`A ${format.compact(exchange * 1e12)} pJ/m`}>
        {named && <Note>From: {named.source}.</Note>}
        <NumberField
          label="Exchange A"
          term="exchange"
          unit="pJ/m"
          step={1}
          {...inUnitsOf(1e-12, exchange, (exchange) => set({ exchange }))}
        />
        <NumberField
          label="Uniaxial K"
          term="anisotropy"
          unit="kJ/m³"
          step={10}
          {...inUnitsOf(1e3, anisotropy.k, (k) => set({ anisotropy: { ...anisotropy, k } }))}
        />
        {anisotropy.k !== 0 && (
          <VectorField
            label="Easy axis"
            step={0.1}
            value={anisotropy.axis}
            onChange={(axis) => set({ anisotropy: { ...anisotropy, axis } })}
          />
        )}
        <NumberField
          label="Cubic K"
          term="anisotropy"
          unit="kJ/m³"
          step={1}
          {...inUnitsOf(1e3, cubic.k, (k) => set({ cubic: { ...cubic, k } }))}
        />
        {cubic.k !== 0 &&
          (["First", "Second"] as const).map((which, at) => (
            <VectorField
              key={which}
              label={`${which} edge`}
              step={0.1}
              value={cubic.axes[at]}
              onChange={(axis) =>
                set({
                  cubic: {
                    ...cubic,
                    axes: at === 0 ? [axis, cubic.axes[1]] : [cubic.axes[0], axis],
                  },
                })
              }
            />
          ))}
        <NumberField
          label="DMI D"
          term="dmi"
          unit="mJ/m²"
          step={0.1}
          {...inUnitsOf(1e-3, dmi, (dmi) => set({ dmi }))}
        />
      </Fold>
    </>
  );
}

function AppliedField() {
  const { field } = micromagnetics.value;
  const [[x, y, z], strength] = [field, Math.hypot(...field)];
  // A field of 0 has no direction, so the sliders keep the last one.
  const angles = useRef({ turn: 0, tilt: 0 }).current;
  const [, redraw] = useState({});
  if (x !== 0 || y !== 0) angles.turn = Math.round(Math.atan2(y, x) / DEGREE + 360) % 360;
  if (strength > 0) angles.tilt = Math.round(Math.asin(z / strength) / DEGREE);
  const aim = (tesla: number, change = {}) => {
    const { turn, tilt } = Object.assign(angles, change);
    const level = Math.cos(tilt * DEGREE);
    const parts = [
      level * Math.cos(turn * DEGREE),
      level * Math.sin(turn * DEGREE),
      Math.sin(tilt * DEGREE),
    ];
    const [a, b, c] = parts.map((part) => Number(part.toFixed(6)));
    edit({ kind: "field", field: scaled([a, b, c], tesla) });
    redraw({});
  };
  const millitesla = Number((1e3 * strength).toPrecision(5));
  return (
    <>
      <Slider
        label="Applied field"
        term="appliedField"
        unit="mT"
        min={0}
        max={300}
        fractional
        value={millitesla}
        onChange={(to) => aim(Math.abs(to) / 1e3)}
      />
      <Slider
        label="Turn about z"
        unit="°"
        min={0}
        max={359}
        clamp
        value={angles.turn}
        onChange={(turn) => aim(millitesla / 1e3, { turn })}
      />
      <Slider
        label="Tilt to z"
        unit="°"
        min={-90}
        max={90}
        clamp
        value={angles.tilt}
        onChange={(tilt) => aim(millitesla / 1e3, { tilt })}
      />
    </>
  );
}

export function MicromagneticsPanel() {
  const [chosen, choose] = useState("");
  const { field, alpha, demag } = micromagnetics.value;
  const names = solved.value?.summary.materials.map(({ region }) => region) ?? [];
  const region = names.includes(chosen) ? chosen : null;
  if (solved.value?.info.tets === 0) return null;
  const gist = [namedAs(null)?.label, `${format.compact(1e3 * Math.hypot(...field))} mT`];
  return (
    <Section title="Simulation" summary={gist.filter(Boolean).join(", ")} open={false}>
      {names.length > 0 && (
        <Select
          label="Set for"
          value={region ?? ""}
          options={[["", "The whole body"], ...names.map((name) => [name, name] as const)]}
          onChange={choose}
        />
      )}
      <MaterialForm region={region} />
      <AppliedField />
      <Slider
        label="Damping α"
        term="damping"
        min={0}
        max={1}
        step={0.01}
        value={alpha}
        onChange={(to) => edit({ kind: "alpha", alpha: to })}
      />
      <Fold title="Loop and more">
        <VectorField
          label="Applied"
          unit="mT"
          step={1}
          value={scaled(field, 1e3)}
          onChange={(to) => edit({ kind: "field", field: scaled(to, 1e-3) })}
        />
        <VectorField
          label="Loop from"
          unit="mT"
          step={10}
          value={loop.get("field")}
          onChange={(to) => loop.set({ field: to })}
        />
        <Slider
          label="Loop steps"
          min={1}
          max={1000}
          clamp
          value={loop.get("steps")}
          onChange={(steps) => loop.set({ steps })}
        />
        <Toggle
          label="Relax without the field before Play"
          value={loop.get("relaxFirst")}
          onChange={(relaxFirst) => loop.set({ relaxFirst })}
        />
        <Toggle
          label="The stray field acts"
          value={demag}
          onChange={(to) => edit({ kind: "demag", demag: to })}
        />
      </Fold>
    </Section>
  );
}
