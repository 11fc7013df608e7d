import { useState } from "preact/hooks";
import { edit, experiment, solved } from "../../app";
import { MS_UNITS } from "../../model";
import { Button, format, NumberField, NumberInput, Swatch } from "../../ui";
import { regionColour } from "../paint";

/** A polycrystal can have thousands. */
const FIRST_REGIONS = 8;

/** The region goes last, since the last one wins where regions overlap. */
function setRegionMs(region: string, ms: number): void {
  edit((now) => {
    const others = now.materials.regions.filter((other) => other.region !== region);
    return { ...now, materials: { ...now.materials, regions: [...others, { region, ms }] } };
  });
}

export function Materials() {
  const [showsAll, setShowsAll] = useState(false);
  const summary = solved.value?.summary;
  if (!summary) return null;
  const { materials } = experiment.value;
  const shown = showsAll ? summary.materials : summary.materials.slice(0, FIRST_REGIONS);
  return (
    <>
      <NumberField
        label="Ms"
        term="ms"
        unit="A/m"
        units={MS_UNITS}
        step={1e4}
        value={materials.ms ?? summary.default_ms}
        onChange={(ms) => edit((now) => ({ ...now, materials: { ...now.materials, ms } }))}
      />
      {shown.map(({ region, tets, ms }, index) => (
        <div class="region" key={region}>
          <Swatch colour={regionColour(index)} />
          <span class="name" title={region}>
            {region}
            <small>{format.counted(tets, "tet")}</small>
          </span>
          <NumberInput
            label={`Ms of ${region}`}
            unit="A/m"
            units={MS_UNITS}
            step={1e4}
            value={materials.regions.findLast((set) => set.region === region)?.ms ?? ms}
            onChange={(next) => setRegionMs(region, next)}
          />
        </div>
      ))}
      {shown.length < summary.materials.length && (
        <Button
          label={`Show all ${format.count(summary.materials.length)} regions`}
          onClick={() => setShowsAll(true)}
        />
      )}
    </>
  );
}
