import { useState } from "preact/hooks";
import { edit, experiment, solved } from "../../app";
import type { RegionSummary } from "../../model";
import { Button, format, NumberField, NumberInput, Swatch } from "../../ui";
import { regionColour } from "../paint";

/** Only so many regions are listed at first, since a polycrystal can have thousands. */
const FIRST_REGIONS = 8;

const setMs = (region: string | null) => (ms: number) =>
  edit({ kind: "material", region, properties: { ms } });

const clearMs = (region: string | null) => () => edit({ kind: "clear_ms", region });

function RegionMs({ region, tets, ms, index }: RegionSummary & { index: number }) {
  const { regions } = experiment.value.materials;
  const own = regions.findLast((set) => set.region === region && set.ms !== undefined)?.ms;
  return (
    <div class="region">
      <Swatch colour={regionColour(index)} />
      <span class="name" title={region}>
        {region}
        <small>{format.counted(tets, "tet")}</small>
      </span>
      <span>
        {own !== undefined && (
          <Button
            label={`Clear the Ms of ${region}`}
            icon="close"
            iconOnly
            kind="quiet"
            onClick={clearMs(region)}
          />
        )}
      </span>
      <NumberInput
        label={`Ms of ${region}`}
        unit="A/m"
        isMs
        step={1e4}
        value={own ?? ms}
        onChange={setMs(region)}
        onClear={clearMs(region)}
      />
    </div>
  );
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
        isMs
        step={1e4}
        value={materials.ms ?? summary.default_ms}
        onChange={setMs(null)}
        onClear={clearMs(null)}
      />
      {shown.map((summary, index) => (
        <RegionMs key={summary.region} {...summary} index={index} />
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
