import { useEffect, useRef } from "preact/hooks";
import { isStale, solved, view } from "../../app";
import type { Solved } from "../../model";
import { Button, format, Note, NumberField, Readout, Section, Toggle } from "../../ui";
import { look } from "../look";
import { select, selectedVertex, sources } from "../selection";
import { vectorAt } from "../vectors";
import { VectorTable } from "./vector-table";

/** The vertex at the centre of the view, or the first if there is none. */
function selectAtCentre(): void {
  const { clientWidth, clientHeight } = view.canvas;
  select(view.pick({ x: clientWidth / 2, y: clientHeight / 2 }).body?.vertex ?? 0);
}

function Sources() {
  if (!sources.value) return null;
  const { near, farCells, farVertices } = sources.value;
  const vertices = (count: number) => format.counted(count, "vertex", "vertices");
  return (
    <>
      <hr class="divider" />
      <Readout
        label="Near sources"
        term="near"
        colour="var(--color-near)"
        value={vertices(near.length)}
      />
      <Readout
        label="Far sources"
        term="far"
        colour="var(--color-far)"
        value={vertices(farVertices)}
      />
      <Readout label="Far cells" value={format.count(farCells.length)} />
      <Toggle
        label="Show the sources"
        value={look.get("sources")}
        onChange={(isOn) => look.set({ sources: isOn })}
      />
    </>
  );
}

function Values({ result, vertex }: { result: Solved; vertex: number }) {
  const last = result.u.length - 1;
  return (
    <>
      <NumberField
        label="Vertex"
        term="vertex"
        step={1}
        value={vertex}
        onChange={(index) => select(Math.min(last, Math.max(0, Math.round(index))))}
      />
      <Readout label="Potential u" term="potential" value={format.si(result.u[vertex], "A", 4)} />
      <VectorTable
        position={vectorAt(result.body.points, vertex)}
        m={vectorAt(result.m, vertex)}
        h={vectorAt(result.h, vertex)}
      />
      <Sources />
    </>
  );
}

export function SelectionPanel() {
  const [result, vertex] = [solved.value, selectedVertex.value];
  const panel = useRef<HTMLDivElement>(null);
  // In a short window the panel is out of sight, and a click would seem to do nothing.
  useEffect(() => {
    if (vertex !== null) panel.current?.scrollIntoView({ block: "nearest" });
  }, [vertex]);
  return (
    <div ref={panel} class={isStale.value ? "stale" : undefined}>
      <Section title="Selection" summary={vertex === null ? "" : `Vertex ${vertex}`}>
        {result && vertex !== null ? (
          <Values result={result} vertex={vertex} />
        ) : (
          <Note>Click the body to see a vertex's values, and its near and far sources.</Note>
        )}
        <Button
          label={vertex === null ? "Select a vertex" : "Clear the selection"}
          disabled={!result}
          onClick={vertex === null ? selectAtCentre : () => select(null)}
        />
      </Section>
    </div>
  );
}
