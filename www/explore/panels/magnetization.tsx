import { useState } from "preact/hooks";
import { body, edit, experiment, solved, stateName } from "../../app";
import type { Vec3 } from "../../model";
import {
  Button,
  Fold,
  format,
  Note,
  Section,
  Segmented,
  Select,
  Slider,
  Toggle,
  VectorField,
} from "../../ui";
import { brushDirection, brushSize, dab, hasBrush, isPainting, setPainting } from "../brush";
import { selectedVertex } from "../selection";
import { vectorAt } from "../vectors";
import { Notices } from "./facts";
import { StateForm, stateOf } from "./state";

const DIRECTIONS: Record<string, Vec3> = {
  "+x": [1, 0, 0],
  "−x": [-1, 0, 0],
  "+y": [0, 1, 0],
  "−y": [0, -1, 0],
  "+z": [0, 0, 1],
  "−z": [0, 0, -1],
};

function RegionStates({ names }: { names: readonly string[] }) {
  const { regions } = experiment.value.magnetization;
  const [chosen, choose] = useState(regions[0]?.region);
  const region = names.find((name) => name === chosen) ?? names[0];
  const withState = (name: string) => {
    const state = stateOf(name);
    return [name, state ? `${name}: ${stateName(state)}` : name] as const;
  };
  return (
    <Fold title="Per region" summary={regions.map((set) => set.region).join(", ")}>
      <Select
        label="Region"
        term="region"
        value={region}
        options={names.map(withState)}
        onChange={choose}
      />
      <StateForm key={region} label="Its state" whenNone="As the whole body" region={region} />
    </Fold>
  );
}

function BrushControls() {
  const [vertex, points] = [selectedVertex.value, body.value?.points];
  const names = Object.keys(DIRECTIONS);
  const aim = (direction: Vec3) => {
    brushDirection.value = direction;
  };
  return (
    <>
      <Segmented
        label="Brush axis"
        bare
        value={names.find((name) => String(DIRECTIONS[name]) === String(brushDirection.value))}
        options={names.map((name) => [name, name] as const)}
        onChange={(name) => aim(DIRECTIONS[name])}
      />
      <VectorField label="Brush m" step={0.1} value={brushDirection.value} onChange={aim} />
      <Slider
        label="Brush radius"
        term="share"
        unit="%"
        min={2}
        max={50}
        clamp
        value={Math.round(100 * brushSize.value)}
        onChange={(percent) => {
          brushSize.value = percent / 100;
        }}
      />
      {vertex !== null && points ? (
        <Button
          label="Paint at the selected vertex"
          onClick={() => dab(vectorAt(points, vertex), vertex)}
        />
      ) : (
        <Note>Drag on the body to paint, and beside it to turn the view.</Note>
      )}
    </>
  );
}

export function MagnetizationPanel({ open }: { open?: boolean }) {
  const { state, strokes, simulated } = experiment.value.magnetization;
  const names = solved.value?.summary.materials.map(({ region }) => region) ?? [];
  const summary =
    stateName(state) + (simulated ? ", simulated" : "") + (strokes.length > 0 ? ", painted" : "");
  return (
    <Section title="Magnetization" summary={summary} open={open}>
      {simulated && (
        <>
          <Note>m is what a simulation made of the state below.</Note>
          <Button
            label="Back to that state"
            icon="undo"
            onClick={() => edit({ kind: "simulated", parts: [] })}
          />
        </>
      )}
      <StateForm label="State" region={null} />
      <Notices of={solved.value?.summary.notices} />
      {names.length > 0 && <RegionStates names={names} />}
      {hasBrush.value && (
        <Toggle label="Paint with the brush" value={isPainting.value} onChange={setPainting} />
      )}
      {isPainting.value && <BrushControls />}
      {strokes.length > 0 && (
        <Button
          label={`Clear ${format.counted(strokes.length, "stroke")}`}
          onClick={() => edit({ kind: "clear_strokes" })}
        />
      )}
    </Section>
  );
}
