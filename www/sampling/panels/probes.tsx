import { lengthUnit, solved } from "../../app";
import { FieldUnitChoice, VectorTable, vectorAt } from "../../explore";
import type { Samples } from "../../model";
import { Button, Fold, format, Note, Readout, Table, VectorField } from "../../ui";
import { saveProbes } from "../exports";
import { bringIntoSight } from "../frame";
import { type Handle, isFar, move, pointOf, roundStep } from "../places";
import { fileProbes, lengths, probe } from "../probes";
import { MOST_LINKED_POINTS, setPoints, settings, unlinkedPoints } from "../settings";
import { shownAs } from "../units";
import { Group } from "./group";
import { WayBack } from "./way-back";

const LISTED = 8;

function Place({ label, handle }: { label: string; handle: Handle }) {
  return (
    <VectorField
      label={label}
      unit={lengthUnit.value}
      step={roundStep()}
      value={pointOf(handle)}
      onChange={(point) => move(handle, point)}
    />
  );
}

function Reset({ tool, handles }: { tool: string; handles: readonly Handle[] }) {
  if (!handles.some((handle) => settings.get(handle))) return null;
  const reset = () => {
    settings.set(Object.fromEntries(handles.map((handle) => [handle, null])));
    bringIntoSight(handles.flatMap(pointOf));
  };
  const isLost = handles.some((handle) => pointOf(handle).some(isFar));
  return <WayBack tool={tool} isFar={isLost} onReset={reset} />;
}

function Values({ of: { u, h, b } }: { of: Samples }) {
  const [field, flux] = [Math.hypot(...h), Math.hypot(...b)];
  const { symbol, unit, factor } = shownAs("h");
  return (
    <>
      <Readout
        label="u"
        term="potential"
        value={format.si(u[0], "A", 4)}
        output={["probe_u", u[0]]}
      />
      <Readout
        label={`|${symbol}|`}
        term="directField"
        value={
          unit === "mT" ? format.si((factor * field) / 1000, "T", 4) : format.si(field, unit, 4)
        }
        output={["probe_h", field]}
      />
      <Readout label="|B|" term="flux" value={format.si(flux, "T", 4)} output={["probe_b", flux]} />
      <VectorTable h={vectorAt(h, 0)} b={vectorAt(b, 0)} />
    </>
  );
}

export function ProbeValues() {
  return (
    <Group title="Probe" isFilled={probe.answer.value !== null}>
      <Place label="Point" handle="point" />
      {probe.answer.value && <Values of={probe.answer.value} />}
      <Note>Drag the dot, or step a coordinate with the ↑ and ↓ keys.</Note>
      <Reset tool="probe" handles={["point"]} />
    </Group>
  );
}

export function LineControls() {
  return (
    <Group title="Line probe">
      <Place label="Start" handle="start" />
      <Place label="End" handle="end" />
      <Reset tool="line" handles={["start", "end"]} />
    </Group>
  );
}

function Listing({ of: { u, h } }: { of: Samples }) {
  const { symbol, unit, factor } = shownAs("h");
  const fields = [...lengths(h.subarray(0, 3 * LISTED), factor)];
  return (
    <>
      <Readout label="Points" value={format.count(u.length)} output={["probes", u.length]} />
      <Table class="vectors" head={["Row", "u (A)", `|${symbol}| (${unit})`]}>
        {fields.map((field, row) => (
          <tr key={row}>
            <td>{row + 1}</td>
            <td class="value">{format.decimal(u[row], 4)}</td>
            <td class="value">{format.decimal(field, 4)}</td>
          </tr>
        ))}
      </Table>
      {u.length > LISTED && <Note>The CSV has the other {format.count(u.length - LISTED)}.</Note>}
    </>
  );
}

export function FileProbes() {
  const isUnlinked = unlinkedPoints.value && settings.get("points").length === 0;
  return (
    <Group title="Probes from a file" isFilled={fileProbes.answer.value !== null} isOpened>
      {fileProbes.answer.value && <Listing of={fileProbes.answer.value} />}
      <Note>
        The coordinates are read as {lengthUnit.value}.
        {isUnlinked && ` Links and reloads keep no more than ${MOST_LINKED_POINTS} probes.`}
      </Note>
      <div class="row">
        <Button label="Save as CSV" onClick={saveProbes} />
        <Button label="Remove" onClick={() => setPoints("", new Float64Array())} />
      </div>
    </Group>
  );
}

export function SingularPlaces() {
  const summary = solved.value?.summary;
  const isGranular = summary?.tets === 0 || summary?.method === "dipole";
  return (
    <div class="stack">
      <FieldUnitChoice />
      <Fold title="Where H is singular">
        {isGranular ? (
          <Note>
            The sources are point dipoles. H grows like 1/r³ near each, and a probe exactly on one
            leaves that one out. Between them there is no M, so B = µ₀H.
          </Note>
        ) : (
          <Note>
            H jumps across a charged face, and on it H and B are the means of both sides. At a sharp
            edge or corner H diverges like a logarithm: there you get its value about 10⁻⁷ of a mesh
            edge away. u is finite everywhere.
          </Note>
        )}
      </Fold>
    </div>
  );
}
