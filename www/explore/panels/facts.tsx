// What the solver understood of the body.

import { edit, experiment, lengthUnit, solved, unitSymbol } from "../../app";
import type { Unit } from "../../model";
import { Fold, format, Icon, Note, Readout, Segmented } from "../../ui";
import { sidesOf } from "../vectors";

const UNITS: readonly Unit[] = ["nm", "um", "mm", "cm", "m"];

export function BodyFacts() {
  if (!solved.value) return null;
  const { info } = solved.value;
  const size = sidesOf(info.bounds).map((side) => format.compact(side, 3));
  const fields = info.fields.map(({ name, location }) => `${name} (per ${location})`);
  return (
    <div class="facts">
      <Readout label="Format" value={info.format} />
      <Readout label={info.tets > 0 ? "Vertices" : "Atoms"} value={format.count(info.vertices)} />
      {info.tets > 0 && <Readout label="Tetrahedra" value={format.count(info.tets)} />}
      <Readout label="Size" value={{ text: size.join(" × "), unit: lengthUnit.value }} />
      {fields.length > 0 && <Readout label="Fields" value={fields.join(", ")} />}
    </div>
  );
}

/** The unit that the body is taken to have, unless its file states one that has no name here. */
export const shownUnit = () =>
  experiment.value.unit ?? UNITS.find((name) => name === solved.value?.info.unit);

export function UnitChoice() {
  const info = solved.value?.info;
  const { unit, body } = experiment.value;
  return (
    <>
      <Segmented
        label="Unit"
        value={shownUnit()}
        options={UNITS.map((name) => [name, unitSymbol(name)] as const)}
        onChange={(chosen) => edit({ kind: "unit", unit: chosen })}
      />
      {info && unit === null && (body.kind === "file" || body.kind === "atoms") && (
        <Note>{format.capitalised(info.unit_reason)}.</Note>
      )}
    </>
  );
}

/** What was dropped, repaired or assumed. */
export function Notices({ of: notices }: { of: readonly string[] | undefined }) {
  if (!notices?.length) return null;
  return (
    <ul class="notice-list">
      {notices.map((notice) => (
        <li key={notice}>
          <Icon name="info" />
          <span>{notice}</span>
        </li>
      ))}
    </ul>
  );
}

/** The mesh's notices, and how far the mesh of a curved shape is from it. */
export function MeshNotices() {
  const { notices = [], volume_error: miss } = solved.value?.info ?? {};
  const percent =
    miss && `${format.compact(100 * Math.abs(miss), 2)}% ${miss < 0 ? "below" : "above"}`;
  const volume = `The mesh's volume is ${percent} the curved shape's. No error figure covers that.`;
  return <Notices of={miss ? [volume, ...notices] : notices} />;
}

function Histogram({ counts }: { counts: readonly number[] }) {
  const most = Math.max(...counts);
  const label = `Tetrahedra per tenth of quality, from 0 to 1: ${counts.join(", ")}`;
  return (
    <div>
      <div class="histogram" role="img" aria-label={label}>
        {counts.map((count, tenth) => (
          <span
            key={tenth}
            title={format.counted(count, "tetrahedron", "tetrahedra")}
            style={{ height: count > 0 ? `max(2px, ${(100 * count) / most}%)` : "0" }}
          />
        ))}
      </div>
      <p class="note ends">
        <span>0, flat</span>
        <span>regular, 1</span>
      </p>
    </div>
  );
}

export function Quality() {
  const quality = solved.value?.info.quality;
  if (!quality) return null;
  const edges = [quality.shortest_edge, quality.longest_edge].map((edge) =>
    format.compact(edge, 3),
  );
  return (
    <Fold title="Mesh quality" summary={`worst ${format.decimal(quality.worst, 2)}`}>
      <Histogram counts={quality.histogram} />
      <Readout label="Worst" term="quality" value={format.decimal(quality.worst, 2)} />
      <Readout label="Mean" value={format.decimal(quality.mean, 2)} />
      <Readout label="Edges" value={{ text: edges.join(" to "), unit: lengthUnit.value }} />
      {quality.inverted > 0 && <Readout label="Inverted" value={format.count(quality.inverted)} />}
      {quality.flat > 0 && <Readout label="Flat" value={format.count(quality.flat)} />}
    </Fold>
  );
}
