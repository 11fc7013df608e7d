// The place on the timeline, and the ways to move it.

import { computed, effect, signal, untracked } from "@preact/signals";
import { report, type Stop, stopAll } from "../../app";
import type { Breakpoint, Breakpoints, Frame, Move, Pair } from "../../model";
import { Lane } from "../../worker/scheduler";
import { ofLists } from "../answer";
import { inspector, isChanging, shown, tree } from "../shown";
import { isTool, set, state, validCell } from "../state";

const STRETCHES = 240;

export const timeline = ofLists(() =>
  isTool("steps") && shown.value?.overview.has_steps
    ? () => inspector.request("timeline", STRETCHES)
    : null,
);

export const breakpoints = computed((): Breakpoints => {
  const [decision, cell] = [state.get("stopDecision"), validCell(state.get("stopCell"))];
  const [level, miss] = [state.get("stopLevel"), state.get("stopMiss")];
  const list: (Breakpoint | false)[] = [
    decision !== null && { on: decision },
    cell !== null && { on: "cell", value: cell },
    level !== null && { on: "level", value: level },
    miss !== null && { on: "near-miss", value: miss / 100 },
  ];
  return { list: list.filter((stop) => stop !== false), all: state.get("stopOnAll") };
});

const last = signal<{ frame: Frame; tree: unknown } | null>(null);
export const frame = computed(() => (last.value?.tree === tree.value ? last.value.frame : null));
export const isPlaying = signal(false);
/** Steps per second. */
export const speed = signal(3);

/** Where the timeline is going. `frame` follows, and while it plays, the stored step does not. */
export const position = signal(0);
const moves = new Lane();

/** Null if a newer move has taken its place. */
async function go(how: Move, stops = breakpoints.peek()): Promise<Frame | null> {
  const from = position.peek();
  const moved = moves.run(async ({ isNewest }) => {
    if (isChanging() || !shown.peek()?.overview.has_steps) return null;
    const [asOf, found] = [tree.peek(), await inspector.request("frame", { from, how, stops })];
    last.value = { frame: found, tree: asOf };
    if (!isNewest()) return null;
    position.value = found.index;
    if (!isPlaying.peek()) set({ step: found.index });
    return found;
  });
  return (await moved.catch(report)) ?? null;
}

export function move(how: "over" | "next" | "previous"): void {
  isPlaying.value = false;
  void go({ move: how });
}

export function seek(step: number): void {
  isPlaying.value = false;
  position.value = Math.max(0, Math.min(Math.round(step), (timeline.value?.steps ?? 2 ** 31) - 1));
  void go({ move: "stay" });
}

export const stepBy = (steps: number) => seek(position.peek() + steps);

export function goToPair(pair: Pair): void {
  set({ tool: "steps", step: 0 });
  seek(0);
  const isRoots = pair[0] === 0 && pair[1] === tree.peek()?.firstSourceCell;
  if (!isRoots) void go({ move: "next" }, { list: [{ on: "pair", value: pair }], all: false });
}

const isAtEnd = () => position.peek() + 1 >= (timeline.value?.steps ?? 0);

export function togglePlaying(): void {
  if (isPlaying.peek()) {
    seek(position.peek());
    return;
  }
  if (isAtEnd()) position.value = 0;
  isPlaying.value = true;
}

function play(): Stop {
  let [isOver, since] = [false, performance.now()];
  const tick = async () => {
    const due = Math.floor((Math.min(1000, performance.now() - since) * speed.peek()) / 1000);
    if (due > 0 && !isOver) {
      since = performance.now();
      const found = await go({ move: "play", by: due });
      if (found && !isOver && (found.is_break || isAtEnd())) seek(found.index);
    }
    if (!isOver) requestAnimationFrame(tick);
  };
  requestAnimationFrame(tick);
  return () => {
    isOver = true;
  };
}

export function followTimeline(): Stop {
  return stopAll(
    // A link, or undo, may bring another step.
    effect(() => {
      const stored = state.get("step");
      if (stored !== position.peek()) untracked(() => seek(stored));
    }),
    effect(() => {
      if (shown.value && breakpoints.value) untracked(() => void go({ move: "stay" }));
    }),
    effect(() => (isPlaying.value ? untracked(play) : undefined)),
    () => {
      isPlaying.value = false;
    },
  );
}
