// The traversal, a step at a time.

import { effect, signal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { stopAll } from "../../app";
import type { Decided, Frame, Pair, Timeline } from "../../model";
import {
  Button,
  format,
  Note,
  NumberInput,
  Readout,
  Section,
  Select,
  Swatch,
  Toggle,
  Value,
} from "../../ui";
import { flyBack, flyTo } from "../camera";
import { listName, Rules } from "../lists";
import {
  boxes,
  cellsAround,
  css,
  Inequality,
  Pseudocode,
  pairKey,
  pairLayers,
  type Scene,
  Stack,
  VERDICT_NAMES,
  verdictColor,
} from "../parts";
import { isForeign, noun, type Shown, tree, unit } from "../shown";
import { inspectPair, set } from "../state";
import type { Tool } from "../tool";
import { pairName, ratio } from "../widgets";
import { BreakpointPanel } from "./breakpoints";
import { blockOf, MatrixView } from "./matrix-view";
import * as place from "./timeline";

const pairOf = ({ target, source }: Decided): Pair => [target, source];

const isFollowing = signal(false);

function follow(): void {
  const step = place.frame.value?.step;
  if (!isFollowing.value) flyBack();
  else if (step) flyTo(pairOf(step), { turn: false });
}

function scene({ tree }: Shown): Scene | null {
  if (!place.frame.value) return null;
  const { step, opened, test } = place.frame.value;
  const look = {
    color: verdictColor(step.verdict),
    unit: unit.value,
    isLabelled: isFollowing.value,
    test,
  };
  const key = pairKey(tree, pairOf(step), look, VERDICT_NAMES[step.verdict]);
  const parent = opened && (opened.verdict === "split-target" ? opened.target : opened.source);
  if (parent !== null) key.push({ label: `Opened: cell ${parent}`, color: "ink", mark: "box" });
  return {
    layers: {
      opened: parent !== null && boxes(tree, [parent], { paint: "ink", opacity: 0.6 }),
      ...pairLayers(tree, tree.points, pairOf(step), look),
    },
    key,
  };
}

/** The share of each kind of decision along the timeline. */
function Profile({ profile }: Pick<Timeline, "profile">) {
  const bands = useMemo(() => {
    const total = profile.flat().reduce((sum, count) => sum + count);
    const paths = ["", "", ""];
    let x = 0;
    for (const counts of profile) {
      const steps = counts[0] + counts[1] + counts[2];
      let y = 0;
      for (const [band, count] of counts.entries()) {
        paths[band] += `M${x} ${y}h${steps / total}v${count / steps}H${x}z`;
        y += count / steps;
      }
      x += steps / total;
    }
    return paths;
  }, [profile]);
  return (
    <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
      {(["far", "near", "split"] as const).map((color, band) => (
        <path key={color} d={bands[band]} fill={css(color)} />
      ))}
    </svg>
  );
}

function Transport({ steps, profile }: Timeline) {
  const [isPlaying, position] = [place.isPlaying.value, place.position.value];
  const hasStops = place.breakpoints.value.list.length > 0;
  const [back, on] = hasStops ? ["Previous breakpoint", "Next breakpoint"] : ["Start", "End"];
  const button = { iconOnly: true, kind: "quiet" } as const;
  return (
    <div class="transport">
      <div class="row tight">
        <Button
          label={`${back} (B)`}
          icon="first"
          {...button}
          onClick={() => place.move("previous")}
        />
        <Button label="Step back (,)" icon="left" {...button} onClick={() => place.stepBy(-1)} />
        <Button
          label={isPlaying ? "Pause (K)" : "Play (K)"}
          icon={isPlaying ? "pause" : "play"}
          iconOnly
          kind="primary"
          onClick={place.togglePlaying}
        />
        <Button label="Step forward (.)" icon="right" {...button} onClick={() => place.stepBy(1)} />
        <Button
          label="Step over all under the opened pair (O)"
          icon="over"
          {...button}
          onClick={() => place.move("over")}
        />
        <Button label={`${on} (N)`} icon="last" {...button} onClick={() => place.move("next")} />
      </div>
      <div class="scrubber">
        <Profile profile={profile} />
        <input
          type="range"
          aria-label="Timeline"
          min={1}
          max={steps}
          value={position + 1}
          onInput={(event) => place.seek(event.currentTarget.valueAsNumber - 1)}
        />
      </div>
      <NumberInput
        label="Step"
        value={position + 1}
        unit={`of ${format.count(steps)}`}
        step={1}
        onChange={(step) => place.seek(step - 1)}
      />
      <Select
        label="Speed"
        bare
        value={place.speed.value}
        options={[1, 3, 30, 1000, 30_000].map((speed) => [speed, `${format.count(speed)} /s`])}
        onChange={(speed) => {
          place.speed.value = speed;
        }}
      />
    </div>
  );
}

function ThisStep({ frame: { step, test, rules, is_break, index } }: { frame: Frame }) {
  const color = verdictColor(step.verdict);
  return (
    <div class="stack" data-step={index}>
      <p class="outcome">
        <Swatch colour={css(color)} />{" "}
        <output name="decision">
          {isForeign.value && step.list !== null
            ? listName(step.list)
            : VERDICT_NAMES[step.verdict]}
        </output>{" "}
        {is_break && <span class="tag">Breakpoint</span>}
      </p>
      {isForeign.value ? (
        <Rules tests={rules} />
      ) : (
        <Inequality test={test} unit={unit.value} color={color} />
      )}
      <p class="note">
        {!isForeign.value && (
          <>
            {test.is_asked ? "Flips at θ = " : "The MAC is not asked about two leaves"}
            {test.is_asked && <Value value={ratio(test.flip)} output={["flip_theta", test.flip]} />}
            {". "}
          </>
        )}
        <button type="button" class="inline" onClick={() => inspectPair(pairOf(step))}>
          Inspect {pairName(pairOf(step))}
        </button>
      </p>
    </div>
  );
}

function Dock({ now: { settings, overview } }: { now: Shown }) {
  const [timeline, frame] = [place.timeline.value, place.frame.value];
  if (!overview.has_steps)
    return <Note>This trace holds its lists, but not the steps that made them.</Note>;
  if (!timeline || !frame) return <Note>Laying out the timeline…</Note>;
  return (
    <>
      <Transport {...timeline} />
      {settings ? (
        <div class="panes stepper">
          <Pseudocode frame={frame} rule={settings.rule} />
          <Stack frame={frame} onPick={inspectPair} />
          <ThisStep frame={frame} />
        </div>
      ) : (
        <ThisStep frame={frame} />
      )}
    </>
  );
}

function Progress({ now: { tree }, frame }: { now: Shown; frame: Frame }) {
  const { tally, stack, waiting, step } = frame;
  const open = [...stack.map(pairOf), ...waiting].map((pair) => ({
    ...blockOf(tree, pair, "split"),
    isFilled: true,
  }));
  const settled =
    (100 * tally.settled) /
    ((tree.firstSource || tree.order.length) * (tree.order.length - tree.firstSource));
  return (
    <Section title="So far">
      <MatrixView
        marks={[...open, blockOf(tree, pairOf(step), "target")]}
        onPick={(_, entry) => entry && place.goToPair([entry.target, entry.source])}
      />
      <div class="stack sum">
        <Readout
          label="Far (M2L)"
          term="far"
          colour={css("far")}
          value={format.count(tally.far)}
          output={["steps_far", tally.far]}
        />
        <Readout
          label="Near (P2P)"
          term="near"
          colour={css("near")}
          value={format.count(tally.near)}
        />
        <Readout
          label="Split"
          term="split"
          colour={css("split")}
          value={format.count(tally.splits)}
        />
      </div>
      <Note>
        {format.fixed(settled, 1)}% of all pairs of {noun.value.many} are settled.
        {!isForeign.value && " Grey blocks still wait."}
      </Note>
      <Toggle
        label="The camera follows"
        value={isFollowing.value}
        onChange={(isOn) => {
          isFollowing.value = isOn;
        }}
      />
    </Section>
  );
}

function Panel({ now }: { now: Shown }) {
  if (!now.overview.has_steps) return null;
  return (
    <>
      <BreakpointPanel now={now} />
      {place.frame.value && <Progress now={now} frame={place.frame.value} />}
    </>
  );
}

export const steps: Tool = {
  label: "Steps",
  question: "What does the traversal do, step by step?",
  Dock,
  Panel,
  scene,
  /** Sets the cell breakpoint. */
  click: (vertex) =>
    set({ stopCell: (tree.value && cellsAround(tree.value, vertex).at(-1)) ?? null }),
  keys: {
    k: place.togglePlaying,
    ",": () => place.stepBy(-1),
    ".": () => place.stepBy(1),
    o: () => place.move("over"),
    n: () => place.move("next"),
    b: () => place.move("previous"),
  },
  enter: () => stopAll(place.followTimeline(), effect(follow)),
};
