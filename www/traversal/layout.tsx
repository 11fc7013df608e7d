import { useEffect, useRef } from "preact/hooks";
import { editSolver, experiment, isBare } from "../app";
import {
  CutControls,
  FmmControls,
  MagnetizationPanel,
  MeshPanel,
  SettingControl,
} from "../explore";
import {
  Button,
  format,
  Note,
  type Option,
  Readout,
  Section,
  Segmented,
  Select,
  Slider,
} from "../ui";
import { flyBack } from "./camera";
import { canWatch, exportTrace, isWatching, openExample, toggleWatching } from "./files";
import { ListSwitches } from "./lists";
import { css, depthOf } from "./parts";
import { closeTrace, isForeign, noun, type Shown, shown } from "./shown";
import { hovered, isTool, set, state, TOOL_IDS } from "./state";
import { TOOLS, tool } from "./tools";
import { points, runsFmm } from "./widgets";

function Work({ now: { overview, tree } }: { now: Shown }) {
  const { work, diverging } = overview;
  const figure = (name: string, value: number, unit: string) => ({
    value: { text: format.count(value), unit },
    output: [`traversal_${name}`, value] as const,
  });
  const pairs = `${noun.value.one} pairs`;
  return (
    <div class="stack sum">
      <Readout
        label="Tree"
        term="octree"
        {...figure("cells", work.cells, `cells, ${depthOf(tree) + 1} levels`)}
      />
      <Readout
        label="Near"
        term="near"
        colour={css("near")}
        {...figure("near", work.near_pairs, pairs)}
      />
      <Readout
        label="Far"
        term="far"
        colour={css("far")}
        {...figure("far", work.m2l_pairs, "cell pairs")}
      />
      {diverging > 0 && (
        <button
          type="button"
          class="inline flagged"
          onClick={() => set({ tool: "map", map: "diverging" })}
        >
          {format.counted(diverging, "far pair")} need not converge
        </button>
      )}
    </div>
  );
}

function SettingControls() {
  const { method } = experiment.value.solver;
  return (
    <>
      <FmmControls />
      {noun.value.one === "vertex" && (
        <Segmented
          label="Method"
          term="method"
          value={method}
          options={[
            ["tet", "Tet FMM"],
            ["dipole", "Mag FMM"],
          ]}
          onChange={(next) => editSolver({ method: next })}
        />
      )}
      {!runsFmm() && <Note>The chosen method has no tree. These are an FMM's decisions.</Note>}
    </>
  );
}

function ViewControls({ now }: { now: Shown }) {
  const levels = Array.from(
    { length: Math.min(60, depthOf(now.tree) + 1) },
    (_, level): Option<number> => [level, `Level ${level} only`],
  );
  return (
    <Section title="View">
      <CutControls />
      {isTool("sources", "matrix", "map", "compare") && (
        <Slider
          label="Opacity"
          unit="%"
          min={0}
          max={100}
          clamp
          value={Math.round(100 * state.get("opacity"))}
          onChange={(percent) => set({ opacity: percent / 100 })}
        />
      )}
      {isTool("sources", "matrix") && (
        <>
          <Select
            label="Far cells"
            term="level"
            value={state.get("level") ?? -1}
            options={[[-1, "All levels"], ...levels]}
            onChange={(level) => set({ level: level < 0 ? null : level })}
          />
          <Segmented
            label="Cells"
            value={state.get("cells")}
            options={[
              ["blocks", "Blocks"],
              ["outlines", "Lines"],
              ["off", "Off"],
            ]}
            onChange={(cells) => set({ cells })}
          />
        </>
      )}
    </Section>
  );
}

export function Controls() {
  const now = shown.value;
  return (
    <>
      <Section title="Decisions">
        {now?.file ? (
          <>
            <Readout label="Trace" term="trace" value={now.file} />
            <Readout
              label="Holds"
              value={
                now.tree.firstSource
                  ? `${format.count(now.tree.firstSource)} targets, ${format.count(now.overview.work.points - now.tree.firstSource)} sources`
                  : points(now.overview.work.points)
              }
            />
            {now.overview.theta !== null && (
              <Readout label="Theta" term="theta" value={format.compact(now.overview.theta)} />
            )}
            <ListSwitches />
            <div class="row">
              <Button label="Close the trace" onClick={closeTrace} />
              {canWatch && (
                <Button label="Watch a file…" pressed={isWatching.value} onClick={toggleWatching} />
              )}
            </div>
            <Note>Open it again after a change: the camera and the selection stay.</Note>
          </>
        ) : (
          <SettingControls />
        )}
        <hr class="divider" />
        {now && <Work now={now} />}
      </Section>
      {now && <ViewControls now={now} />}
      <Section title="Your own tree code" summary="Trace files" open={false}>
        <Note>
          Any tree code can write its points, cells and pairs as a trace. Open or drop the file, and
          it is audited and shown here.
        </Note>
        <div class="row">
          <Button label="Faulty example" onClick={openExample} />
          <Button label="Export this trace" disabled={!now} onClick={exportTrace} />
        </div>
      </Section>
      {!isForeign.value && <MeshPanel open={false} />}
      {!isForeign.value && <MagnetizationPanel open={false} />}
    </>
  );
}

export function Results() {
  const { Panel } = tool.value;
  return shown.value && <Panel now={shown.value} />;
}

export function Dock() {
  const { Dock: Content, label } = tool.value;
  // On a phone the tabs scroll, and opening a trace chooses the last one.
  const current = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    current.current?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [label]);
  return (
    <div class={isForeign.value ? "traversal foreign" : "traversal"}>
      <nav aria-label="Traversal views">
        {TOOL_IDS.map((id) => (
          <button
            key={id}
            ref={isTool(id) ? current : null}
            type="button"
            title={TOOLS[id].question}
            aria-current={isTool(id) || undefined}
            onClick={() => {
              hovered.value = null;
              if (!isTool(id)) flyBack();
              set({ tool: id });
            }}
          >
            {TOOLS[id].label}
          </button>
        ))}
        {isBare.value && !isForeign.value && <SettingControl of="theta" />}
      </nav>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it may scroll */}
      <section class={`tool tool-${state.get("tool")}`} aria-label={label} tabIndex={0}>
        {shown.value ? <Content now={shown.value} /> : <Note>Waiting for the first result…</Note>}
      </section>
    </div>
  );
}
