import {
  bodyName,
  catalog,
  client,
  edit,
  experiment,
  lengthUnit,
  report,
  runTask,
  solved,
} from "../../app";
import type { Gap, Part, ShapeKind } from "../../model";
import {
  Button,
  FileButton,
  Fold,
  Label,
  NumberField,
  Segmented,
  Select,
  Slider,
  VectorField,
} from "../../ui";
import { sidesOf } from "../vectors";
import { MeshNotices, UnitChoice } from "./facts";
import { Materials } from "./materials";
import { Parameters } from "./parameters";
import { StateForm } from "./state";

const GAP_AXES = [
  ["none", "None"],
  ["x", "x"],
  ["y", "y"],
  ["z", "z"],
] as const;

/** A new part continues the row of the last one, or else starts one at a distance that suits its size. */
function nextGap(last: Part): Gap {
  const bounds = solved.peek()?.info.bounds;
  const width = bounds ? Number((Math.max(...sidesOf(bounds)) / 4).toPrecision(1)) : 5;
  return last.gap ?? { axis: "x", width };
}

function addFile(files: readonly File[], gap: Gap): void {
  void runTask("Reading", async (task) => {
    const opened = await client.open(files, { ...task, experiment: experiment.peek() });
    if (opened.kind !== "mesh")
      throw new Error(`${files[0].name} holds no mesh: choose a mesh file.`);
    const { body, magnetization } = opened.experiment;
    edit({
      kind: "add_part",
      name: null,
      body,
      gap,
      has_state: magnetization.state.kind === "field",
    });
  });
}

const sweepGap = (name: string) =>
  import("../../sweep/mode").then(({ sweepOver }) => sweepOver(`${name}.gap`)).catch(report);

function PartControls({ parts, at }: { parts: readonly Part[]; at: number }) {
  const { name, body, gap, offset, turn } = parts[at];
  const setGap = (gap: Gap | null) => edit({ kind: "gap", part: name, gap });
  const entry = catalog().shapes.find(
    (shape) => body.kind === "shape" && shape.name === body.shape.name,
  );
  return (
    <Fold title={name} summary={bodyName(body)} open={at === parts.length - 1}>
      <div class="field single">
        <Label label="Name" />
        <span class="number">
          <input
            type="text"
            aria-label="Name"
            value={name}
            onChange={({ currentTarget }) =>
              edit({ kind: "rename_part", part: name, name: currentTarget.value.trim() })
            }
          />
        </span>
      </div>
      {body.kind === "shape" && entry && (
        <>
          <Select
            label="Its shape"
            value={body.shape.name}
            options={catalog().shapes.map(
              (shape) => [shape.name as ShapeKind, shape.label] as const,
            )}
            onChange={(kind) =>
              edit({ kind: "shape", part: name, shape: { name: kind, sizes: [] } })
            }
          />
          <Parameters
            entry={entry}
            vectorLabel="Size"
            values={body.shape.sizes}
            onChange={(sizes) =>
              edit({ kind: "shape", part: name, shape: { ...body.shape, sizes } })
            }
          />
        </>
      )}
      {at > 0 && (
        <Segmented
          label="Gap along"
          term="gap"
          value={gap?.axis ?? "none"}
          options={GAP_AXES}
          onChange={(axis) => setGap(axis === "none" ? null : { axis, width: gap?.width ?? 0 })}
        />
      )}
      {gap && (
        <NumberField
          label="Gap"
          unit={lengthUnit.value}
          step={1}
          value={gap.width}
          onChange={(width) => setGap({ ...gap, width })}
        />
      )}
      {gap && <Button label="Plot the force against this gap" onClick={() => sweepGap(name)} />}
      <VectorField
        label="Move"
        unit={lengthUnit.value}
        step={1}
        value={offset}
        onChange={(offset) => edit({ kind: "move", part: name, offset })}
      />
      <VectorField
        label="Turn"
        term="turn"
        unit="°"
        step={15}
        value={turn}
        onChange={(turn) => edit({ kind: "turn", part: name, turn })}
      />
      <StateForm label="Part's state" whenNone="As the others" region={name} />
      {parts.length > 1 && (
        <Button
          label={`Remove ${name}`}
          onClick={() => edit({ kind: "remove_part", part: name })}
        />
      )}
    </Fold>
  );
}

export function PartsControls({ parts }: { parts: readonly Part[] }) {
  const last = parts[parts.length - 1];
  const [resolution] = parts.flatMap(({ body }) =>
    body.kind === "shape" ? [body.resolution] : [],
  );
  return (
    <>
      {parts.map(({ name }, at) => (
        <PartControls key={name} parts={parts} at={at} />
      ))}
      <div class="row">
        <Button
          label="Add a part"
          onClick={() => edit({ kind: "copy_part", part: last.name, gap: nextGap(last) })}
        />
        <FileButton
          label="Add a file…"
          inputLabel="The file of a new part"
          multiple
          onChoose={(files) => addFile(files, nextGap(last))}
        />
      </div>
      {resolution !== undefined && (
        <Slider
          label="Resolution"
          term="resolution"
          min={2}
          max={50}
          value={resolution}
          onChange={(resolution) => edit({ kind: "resolution", resolution })}
        />
      )}
      <UnitChoice />
      <Fold title="Materials">
        <Materials />
      </Fold>
      <MeshNotices />
    </>
  );
}
