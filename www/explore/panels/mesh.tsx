import {
  bodyName,
  catalog,
  edit,
  experiment,
  isOpeningExample,
  openWords,
  solved,
  TWO_DISKS,
} from "../../app";
import type { Body, Lattice, ShapeKind } from "../../model";
import { Fold, format, Note, type Option, Section, Select, Slider } from "../../ui";
import { BodyFacts, MeshNotices, Quality, shownUnit, UnitChoice } from "./facts";
import { Materials } from "./materials";
import { Parameters } from "./parameters";
import { PartsControls } from "./parts";

type Generated = Extract<Body, { shape: unknown }>;

const [FILE, PARTS] = ["file", "parts"];
const FILLINGS: readonly Option<Lattice | "tets">[] = [
  ["tets", "Tetrahedra"],
  ["sc", "Atoms, simple cubic"],
  ["bcc", "Atoms, bcc"],
  ["fcc", "Atoms, fcc"],
];

function chooseShape(name: string): void {
  if (name !== PARTS)
    edit({ kind: "shape", part: null, shape: { name: name as ShapeKind, sizes: [] } });
  // A first visit has no body of the user's to keep, so it gets parts that already have a force.
  else if (isOpeningExample()) void openWords(TWO_DISKS.words, TWO_DISKS.view);
  else edit({ kind: "make_parts", unit: shownUnit() ?? null });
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
          onChange={(sizes) => edit({ kind: "shape", part: null, shape: { ...body.shape, sizes } })}
        />
      )}
      <Slider
        label="Resolution"
        term="resolution"
        min={2}
        max={50}
        value={body.resolution}
        onChange={(resolution) => edit({ kind: "resolution", resolution })}
      />
      <Fold title="Material and elements" summary={ms ?? undefined}>
        <Materials />
        <Select
          label="Made of"
          term="lattice"
          value={body.kind === "lattice" ? body.lattice : "tets"}
          options={FILLINGS}
          onChange={(filling) =>
            edit({ kind: "lattice", lattice: filling === "tets" ? null : filling })
          }
        />
        {body.kind === "shape" && (
          <Slider
            label="Jitter"
            term="jitter"
            min={0}
            max={1}
            step={0.05}
            value={body.jitter}
            onChange={(jitter) => edit({ kind: "jitter", jitter })}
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
