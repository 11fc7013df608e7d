import { type ComponentChildren, Fragment } from "preact";
import { glossary, Segmented } from "../../ui";
import { chooseTheme, theme } from "../display";

type Row = readonly [name: string, meaning: string];

const POINTER: readonly Row[] = [
  ["Drag", "Turn the body"],
  ["Right-drag, two fingers", "Pan"],
  ["Wheel, pinch", "Zoom"],
  ["Click, tap", "Select a vertex"],
  ["Drop a file", "Open it"],
];

const KEYS: readonly Row[] = [
  ["Ctrl+Z", "Undo; with Shift, redo"],
  ["Ctrl+O", "Open a file"],
  ["P", "Presentation view"],
  ["← ↑ → ↓", "In the view: turn; with Shift, pan"],
  ["+ − Home", "In the view: zoom, and fit"],
  ["Enter", "In the view: select at the centre"],
  ["← → PgUp PgDn", "Learn: previous and next step"],
  ["U D [ ]", "Traversal: up, down and sideways in the tree"],
  ["K , . O", "Traversal: play, step back, forward and over"],
  ["B N", "Traversal: previous and next breakpoint"],
];

function Definitions(props: { rows: readonly Row[]; name?: (text: string) => ComponentChildren }) {
  return (
    <dl class="definitions">
      {props.rows.map(([name, meaning]) => (
        <Fragment key={name}>
          <dt>{props.name?.(name) ?? name}</dt>
          <dd>{meaning}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

export function Help() {
  return (
    <>
      <p class="lead">
        Tetrapole computes the magnetic potential, field and energy of a tetrahedral mesh by the
        fast multipole method, and shows how. Change anything and it solves again. It all runs on
        this device, and your files never leave it.
      </p>
      <div class="columns">
        <div class="stack">
          <h3>Mouse and touch</h3>
          <Definitions rows={POINTER} />
          <Segmented
            label="Theme"
            value={theme.value}
            options={[
              ["system", "System"],
              ["light", "Light"],
              ["dark", "Dark"],
            ]}
            onChange={chooseTheme}
          />
        </div>
        <div class="stack">
          <h3>Keyboard</h3>
          <Definitions rows={KEYS} name={(keys) => <kbd>{keys}</kbd>} />
        </div>
      </div>
      <h3>Files</h3>
      <p class="muted">
        Open takes Gmsh, VTK, VTU, Tecplot, Netgen, FEniCS XML, TetGen, Medit, Abaqus, UNV, COMSOL,
        Nmag, AVS UCD, Patran and OVF files, gzipped or not; CSV tables of vectors, atoms or probes;
        saved experiments; traces; and lessons.
      </p>
      <h3>Terms</h3>
      <Definitions rows={Object.values(glossary)} />
    </>
  );
}
