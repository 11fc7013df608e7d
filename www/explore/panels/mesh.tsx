import { bodyName, catalog, edit, experiment, solved } from "../../app";
import type { ShapeKind } from "../../model";
import { type Body, keepAccuracy, type Lattice, withBody } from "../../model";
import { Fold, format, Note, type Option, Section, Select, Slider } from "../../ui";
import { asParts } from "../parts";
import { BodyFacts, MeshNotices, Quality, UnitChoice } from "./facts";
import { Materials } from "./materials";
import { Parameters } from "./parameters";
import { PartsControls } from "./parts";

type Generated = Extract<Body, { shape: unknown }>;

const [FILE, PARTS] = ["file", "parts"];
const USUAL_RESOLUTION = 15;
/** Another shape starts no finer: what is quick for a film takes minutes for a solid. */
const FINEST_CARRIED = 22;
const FILLINGS: readonly Option<Lattice | "tets">[] = [
  ["tets", "Tetrahedra"],
  ["sc", "Atoms, simple cubic"],
  ["bcc", "Atoms, bcc"],
  ["fcc", "Atoms, fcc"],
];

/** For the same shape: its regions and strokes stay. */
const adjust = (body: Body) => edit((now) => ({ ...now, body }));
const replace = (body: Body) => edit((now) => keepAccuracy(catalog(), now, withBody(now, body)));

function chooseShape(name: string): void {
  if (name === PARTS) {
    edit((now) => keepAccuracy(catalog(), now, asParts(now)));
    return;
  }
  const { body } = experiment.peek();
  const shape = { name: name as ShapeKind, sizes: [] };
  const fresh = { kind: "shape", shape, resolution: USUAL_RESOLUTION, jitter: 0 } as const;
  if (!("shape" in body)) replace(fresh);
  else replace({ ...body, shape, resolution: Math.min(body.resolution, FINEST_CARRIED) });
}

function fill({ shape, resolution }: Generated, filling: Lattice | "tets"): void {
  if (filling === "tets") replace({ kind: "shape", shape, resolution, jitter: 0 });
  else replace({ kind: "lattice", shape, resolution, lattice: filling });
}

function ShapeControls({ body }: { body: Generated }) {
  const entry = catalog().shapes.find(({ name }) => name === body.shape.name);
  const ms = solved.value && format.spoken(format.si(solved.value.summary.max_ms, "A/m"));
  return (
    <>
      {entry && (
        <Parameters
          entry={entry}
          vectorLabel="Size"
          values={body.shape.sizes}
          onChange={(sizes) => adjust({ ...body, shape: { ...body.shape, sizes } })}
        />
      )}
      <Slider
        label="Resolution"
        term="resolution"
        min={2}
        max={50}
        value={body.resolution}
        onChange={(resolution) => adjust({ ...body, resolution })}
      />
      <Fold title="Material and elements" summary={ms ?? undefined}>
        <Materials />
        <Select
          label="Made of"
          term="lattice"
          value={body.kind === "lattice" ? body.lattice : "tets"}
          options={FILLINGS}
          onChange={(filling) => fill(body, filling)}
        />
        {body.kind === "shape" && (
          <Slider
            label="Jitter"
            term="jitter"
            min={0}
            max={1}
            step={0.05}
            value={body.jitter}
            onChange={(jitter) => adjust({ ...body, jitter })}
          />
        )}
        <UnitChoice />
        <Quality />
        <Note>{entry?.about}</Note>
      </Fold>
      <MeshNotices />
    </>
  );
}

/** What was understood of an opened file. */
function FileControls() {
  const isRead = solved.value && !("shape" in solved.value.experiment.body);
  if (!isRead) return <Note>Reading…</Note>;
  return (
    <>
      <BodyFacts />
      <UnitChoice />
      <Materials />
      <MeshNotices />
      <Quality />
    </>
  );
}

export function MeshPanel({ open }: { open?: boolean }) {
  const { body } = experiment.value;
  const shapes = catalog().shapes.map(({ name, label }): Option<string> => [name, label]);
  shapes.push([PARTS, "Several parts"]);
  const chosen = "shape" in body ? body.shape.name : body.kind === "assembly" ? PARTS : FILE;
  return (
    <Section title="Mesh" summary={bodyName(body)} open={open}>
      <Select
        label={chosen === FILE ? "File" : "Shape"}
        value={chosen}
        options={chosen === FILE ? [[FILE, bodyName(body)], ...shapes] : shapes}
        onChange={chooseShape}
      />
      {"shape" in body && <ShapeControls body={body} />}
      {body.kind === "assembly" && <PartsControls parts={body.parts} />}
      {chosen === FILE && <FileControls />}
    </Section>
  );
}
