import { useRef } from "preact/hooks";
import {
  bodyName,
  catalog,
  client,
  edit,
  experiment,
  lengthUnit,
  report,
  runTask,
} from "../../app";
import type { Part, ShapeKind } from "../../model";
import { Button, Fold, Label, NumberField, Segmented, Select, Slider, VectorField } from "../../ui";
import { stateOf, withNewPart, withPartNamed, withParts, withState } from "../parts";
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

function addFile(files: readonly File[]): void {
  void runTask("Reading", async (task) => {
    const opened = await client.open(files, { ...task, experiment: experiment.peek() });
    if (opened.kind !== "mesh")
      throw new Error(`${files[0].name} holds no mesh: choose a mesh file.`);
    edit((now) => withNewPart(now, opened.experiment));
  });
}

const sweepGap = (name: string) =>
  import("../../sweep/mode").then(({ sweepOver }) => sweepOver(`${name}.gap`)).catch(report);

function PartControls({ parts, at }: { parts: readonly Part[]; at: number }) {
  const { name, body, gap, offset, turn } = parts[at];
  const change = (to: Partial<Part>) =>
    edit((now) => withParts(now, parts.with(at, { ...parts[at], ...to })));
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
              edit((now) => withPartNamed(now, name, currentTarget.value.trim()))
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
              change({ body: { ...body, shape: sameSize(kind, entry.name, body.shape.sizes) } })
            }
          />
          <Parameters
            entry={entry}
            vectorLabel="Size"
            values={body.shape.sizes}
            onChange={(sizes) => change({ body: { ...body, shape: { ...body.shape, sizes } } })}
          />
        </>
      )}
      {at > 0 && (
        <Segmented
          label="Gap along"
          term="gap"
          value={gap?.axis ?? "none"}
          options={GAP_AXES}
          onChange={(axis) =>
            change({ gap: axis === "none" ? null : { axis, width: gap?.width ?? 0 } })
          }
        />
      )}
      {gap && (
        <NumberField
          label="Gap"
          unit={lengthUnit.value}
          step={1}
          value={gap.width}
          onChange={(width) => change({ gap: { ...gap, width } })}
        />
      )}
      {gap && <Button label="Plot the force against this gap" onClick={() => sweepGap(name)} />}
      <VectorField
        label="Move"
        unit={lengthUnit.value}
        step={1}
        value={offset}
        onChange={(to) => change({ offset: to })}
      />
      <VectorField
        label="Turn"
        term="turn"
        unit="°"
        step={15}
        value={turn}
        onChange={(to) => change({ turn: to })}
      />
      <StateForm
        label="Part's state"
        whenNone="As the others"
        state={stateOf(experiment.value, name)}
        onChange={(state, step) =>
          edit((now) => withState(now, name, state), { step: step && step + name })
        }
      />
      {parts.length > 1 && (
        <Button
          label={`Remove ${name}`}
          onClick={() => edit((now) => withPartNamed(now, name, null))}
        />
      )}
    </Fold>
  );
}

/** Another kind of shape, about as large as the one that it replaces. */
function sameSize(name: ShapeKind, old: string, sizes: readonly number[]) {
  const parameters = (of: string) =>
    catalog().shapes.find((shape) => shape.name === of)?.parameters ?? [];
  const scale = (sizes[0] ?? parameters(old)[0].default) / parameters(name)[0].default;
  const scaled = parameters(name).map((one) => one.default * (one.kind === "length" ? scale : 1));
  return { name, sizes: scaled.map((size) => Number(size.toPrecision(3))) };
}

export function PartsControls({ parts }: { parts: readonly Part[] }) {
  const chooser = useRef<HTMLInputElement>(null);
  const [resolution] = parts.flatMap(({ body }) =>
    body.kind === "shape" ? [body.resolution] : [],
  );
  const withResolution = (resolution: number) =>
    parts.map((part) =>
      part.body.kind === "shape" ? { ...part, body: { ...part.body, resolution } } : part,
    );
  return (
    <>
      {parts.map(({ name }, at) => (
        <PartControls key={name} parts={parts} at={at} />
      ))}
      <div class="row">
        <Button label="Add a part" onClick={() => edit((now) => withNewPart(now))} />
        <Button label="Add a file…" onClick={() => chooser.current?.click()} />
      </div>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        aria-label="The file of a new part"
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          currentTarget.value = "";
          if (files.length > 0) addFile(files);
        }}
      />
      {resolution !== undefined && (
        <Slider
          label="Resolution"
          term="resolution"
          min={2}
          max={50}
          value={resolution}
          onChange={(to) => edit((now) => withParts(now, withResolution(to)))}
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
