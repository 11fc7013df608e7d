// One source's way to one target.

import { computed, effect, signal, untracked } from "@preact/signals";
import { client, type Stop, stopAll } from "../../app";
import { Button, format, Note, NumberField, Readout, Section } from "../../ui";
import type { KeyEntry } from "../../view";
import { ofResult } from "../answer";
import { flyTo } from "../camera";
import { at, Coefficients, chainLayers, Links, OPERATOR_NOTES, type Scene } from "../parts";
import { isForeign, noun, type Shown } from "../shown";
import {
  inspectPair,
  isTool,
  selectVertex,
  set,
  state,
  validVertex,
  vertex,
  vertexNear,
} from "../state";
import type { Tool } from "../tool";
import { amperes, clampIndex, NoValues, pairName } from "../widgets";

const SECONDS_PER_LINK = 1.6;
/** The share of that time in which the arrow moves. */
const MOVING = 0.5;

const opposite = computed(() => vertexNear([0, 0.45, 1]));
const source = computed(() => validVertex(state.get("source")) ?? opposite.value);

const chain = ofResult(() => {
  if (!isTool("operators") || isForeign.value) return null;
  const ends = [vertex.value, source.value] as const;
  return async () => ({
    ends,
    ...(await client.request("operator_chain", ends)),
  });
});

const hasChain = computed(() => chain.value !== null);

/** In links. Past the last one, it rests there. */
const travelled = signal(Number.POSITIVE_INFINITY);
const isPlaying = signal(false);
const links = computed(() => chain.value?.links.length ?? 1);
const progress = computed(() => Math.min(travelled.value, links.value));
const current = computed(() => Math.max(0, Math.ceil(progress.value) - 1));

function show(link: number): void {
  isPlaying.value = false;
  travelled.value = clampIndex(link, links.peek()) + 1;
}

function togglePlaying(): void {
  if (isPlaying.peek()) {
    show(current.peek());
    return;
  }
  if (progress.peek() === links.peek()) travelled.value = 0;
  isPlaying.value = true;
}

function play(): Stop {
  const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const [from, start] = [Math.floor(travelled.peek()), performance.now()];
  const tick = () => {
    const elapsed = from + (performance.now() - start) / 1000 / SECONDS_PER_LINK;
    const within = isStill ? 1 : Math.min(1, (elapsed % 1) / MOVING);
    travelled.value = Math.floor(elapsed) + within;
    if (travelled.peek() >= links.peek()) isPlaying.value = false;
    else request = requestAnimationFrame(tick);
  };
  let request = requestAnimationFrame(tick);
  return () => cancelAnimationFrame(request);
}

function scene({ tree }: Shown): Scene | null {
  if (!chain.value) return null;
  const [to, from] = chain.value.ends;
  const ends = { target: at(tree.points, to), source: at(tree.points, from) };
  const isNear = links.value === 1;
  const cells: KeyEntry[] = [
    { label: "Its cells, on the way up (P2M, M2M)", color: "far", mark: "box" },
    { label: "The target's, on the way down (L2L, L2P)", color: "target", mark: "box" },
  ];
  return {
    layers: chainLayers(tree, chain.value, ends, progress.value),
    key: [
      { label: `Target: ${noun.value.one} ${to}`, color: "target", mark: "dot" },
      { label: `Source: ${noun.value.one} ${from}`, color: isNear ? "near" : "far", mark: "dot" },
      ...(isNear ? [] : cells),
      { label: "An operator, from centre to centre", color: "ink", mark: "arrow" },
    ],
  };
}

function Dock() {
  if (!chain.value) return <NoValues />;
  const link = chain.value.links[current.value];
  return (
    <div class={chain.isFresh ? "stack" : "stack stale"}>
      <div class="row unbroken">
        <Button
          label={isPlaying.value ? "Pause (K)" : "Play (K)"}
          icon={isPlaying.value ? "pause" : "play"}
          iconOnly
          kind="primary"
          onClick={togglePlaying}
        />
        <p>
          <strong>{link.operator}</strong> {OPERATOR_NOTES[link.operator]}
        </p>
      </div>
      <Links chain={chain.value} current={current.value} onPick={show} />
      {link.coefficients.length > 0 && <Coefficients chain={chain.value} link={link} />}
    </div>
  );
}

function Values() {
  if (!chain.value) return null;
  const { exact, pair, links } = chain.value;
  const { value, operator, cell } = links[current.value];
  return (
    <Section title="At the target">
      <div class={chain.isFresh ? "stack sum" : "stack sum stale"}>
        <Readout
          label={`After ${operator}`}
          value={amperes(value, 7)}
          output={["chain_value", value]}
        />
        <Readout
          label="Exact"
          term="exact"
          value={amperes(exact, 7)}
          output={["chain_exact", exact]}
        />
        <Readout label="Error" value={amperes(value - exact)} />
        <Readout label="Held by" value={`cell ${format.count(cell)}`} />
      </div>
      <Note>Each value is what that step's expansion would give at the target.</Note>
      <Button label={`Inspect the pair ${pairName(pair)}`} onClick={() => inspectPair(pair)} />
    </Section>
  );
}

function Panel({ now: { tree } }: { now: Shown }) {
  if (isForeign.value) return null;
  const held = (index: number) => clampIndex(index, tree.order.length);
  return (
    <>
      <Section title="One source, one target">
        <NumberField
          label="Source"
          term="source"
          step={1}
          value={source.value}
          onChange={(index) => set({ source: held(index) })}
        />
        <NumberField
          label="Target"
          term="target"
          step={1}
          value={vertex.value}
          onChange={(index) => selectVertex(held(index))}
        />
        <Note>
          Click the body for another source
          <span class="with-keys">, or shift-click for another target</span>.
        </Note>
      </Section>
      <Values />
    </>
  );
}

export const operators: Tool = {
  label: "Operators",
  question: "How does one source reach one target?",
  Dock,
  Panel,
  scene,
  click: (clicked, isOther) => (isOther ? selectVertex(clicked) : set({ source: clicked })),
  keys: {
    k: togglePlaying,
    ",": () => show(current.peek() - 1),
    ".": () => show(current.peek() + 1),
  },
  enter: () =>
    stopAll(
      effect(() => (isPlaying.value ? play() : undefined)),
      effect(() => {
        if (hasChain.value) flyTo(untracked(() => chain.value?.pair) ?? []);
      }),
      () => show(current.peek()),
    ),
};
