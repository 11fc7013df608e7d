// The interaction matrix, to pan, zoom and point at.

import { computed, signal, useSignalEffect } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { shownTheme } from "../../app";
import type { ListEntry, MatrixWindow, Octree, Pair } from "../../model";
import { format } from "../../ui";
import type { Color } from "../../view";
import { Lane } from "../../worker/scheduler";
import { ofLists } from "../answer";
import { palette } from "../lists";
import { css } from "../parts";
import { inspector, isChanging, noun, type Shown, shown, tree } from "../shown";
import { hovered, isTool } from "../state";
import { matrixImage } from "./matrix-picture";

/** A rectangle over the matrix, in points. */
export interface Mark {
  readonly targets: readonly [start: number, count: number];
  readonly sources: readonly [start: number, count: number];
  readonly color: Color;
  readonly isFilled?: boolean;
}

export function blockOf(tree: Octree, [target, source]: Pair, color: Color): Mark {
  const span = (cell: number) => [tree.start[cell], tree.count[cell]] as const;
  return { targets: span(target), sources: span(source), color };
}

const firstSource = computed(() => tree.value?.firstSource ?? 0);
/** The targets and the sources. The window counts each from its first. */
const counts = computed(() => {
  const all = tree.value?.order.length ?? 1;
  return [firstSource.value || all, all - firstSource.value];
});
const size = computed(() => Math.max(...counts.value));
const chosen = signal<(Omit<MatrixWindow, "pixels"> & { among: number }) | null>(null);
/** Device pixels along a side; 0 while there is no matrix on the page. */
const pixels = signal(0);

const window = computed((): Omit<MatrixWindow, "pixels"> => {
  const whole = { target: 0, source: 0, span: size.value };
  return chosen.value?.among === size.value && isTool("matrix") ? chosen.value : whole;
});

/** Shows `span` points a side, with the given pair of points at `anchor`, in shares of the side. */
export function moveWindow(
  [target, source]: Pair,
  wanted: number,
  anchor: Pair = [0.5, 0.5],
): void {
  const among = size.peek();
  const span = Math.min(among, Math.max(8, wanted));
  const held = (start: number) => Math.min(among - span, Math.max(0, start));
  const corner = {
    target: held(target - anchor[0] * span),
    source: held(source - anchor[1] * span),
  };
  chosen.value = { ...corner, span, among };
}

function pointAt([down, across]: Pair): Pair {
  const { target, source, span } = window.peek();
  return [target + down * span, source + across * span];
}

export function zoom(factor: number, anchor: Pair = [0.5, 0.5]): void {
  moveWindow(pointAt(anchor), window.peek().span / factor, anchor);
}

/** The traversal whose new pairs the worker has marked, by comparing it with the pinned one. */
export const marked = signal<{ shown: Shown | null } | null>(null);

const raster = ofLists(() => {
  const args = { ...window.value, pixels: pixels.value };
  const onlyNew = isTool("compare");
  if (args.pixels === 0 || (onlyNew && marked.value?.shown !== shown.value)) return null;
  return async () => {
    const values = await inspector.request("matrix", args);
    return { ...args, onlyNew, values };
  };
});

const KEYS: Record<string, () => void> = {
  ArrowUp: () => moveWindow(pointAt([0.4, 0.5]), window.peek().span),
  ArrowDown: () => moveWindow(pointAt([0.6, 0.5]), window.peek().span),
  ArrowLeft: () => moveWindow(pointAt([0.5, 0.4]), window.peek().span),
  ArrowRight: () => moveWindow(pointAt([0.5, 0.6]), window.peek().span),
  "+": () => zoom(2),
  "=": () => zoom(2),
  "-": () => zoom(0.5),
  Home: () => zoom(0),
};

const [picks, hovers] = [new Lane(), new Lane()];

/** The two vertices under a place in the picture, and the pair that joins them. */
async function entryAt(place: Pair, asks: Lane): Promise<[Pair, ListEntry | null] | null> {
  const now = tree.peek();
  if (!now || isChanging()) return null;
  const [row, column] = pointAt(place).map((point, side) =>
    Math.min(counts.peek()[side] - 1, Math.max(0, Math.floor(point))),
  );
  const [target, source] = [now.order[row], now.order[now.firstSource + column]];
  const asked = asks.run(() => inspector.request("between", [target, source]));
  // A newer question took its place, or the traversal has gone.
  const entry = await asked.catch(() => undefined);
  return entry === undefined ? null : [[target, source], entry];
}

interface Props {
  marks: readonly Mark[];
  onPick(vertices: Pair, entry: ListEntry | null): void;
}

export function MatrixView({ marks, onPick }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ point: Pair; from: PointerEvent; hasMoved: boolean } | null>(null);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      pixels.value = Math.min(1024, Math.round(contentRect.width * devicePixelRatio));
    });
    if (canvas.current) observer.observe(canvas.current);
    return () => {
      observer.disconnect();
      pixels.value = 0;
    };
  }, []);
  useSignalEffect(() => {
    const [drawn, now, element] = [raster.value, shown.value, canvas.current];
    if (!drawn || !now || !element || !shownTheme.value) return;
    element.width = element.height = drawn.pixels;
    const image = matrixImage(drawn.values, palette.value, drawn.onlyNew);
    element.getContext("2d")?.putImageData(image, 0, 0);
  });

  const placeOf = ({ clientX, clientY }: MouseEvent): Pair => {
    const { top, left, width } = canvas.current?.getBoundingClientRect() ?? new DOMRect();
    return [(clientY - top) / width, (clientX - left) / width];
  };
  const pick = async (place: Pair) => {
    const found = await entryAt(place, picks);
    if (found) onPick(...found);
  };
  const onPointerMove = async (event: PointerEvent) => {
    if (drag.current) {
      const { clientX, clientY } = drag.current.from;
      drag.current.hasMoved ||= Math.hypot(event.clientX - clientX, event.clientY - clientY) > 4;
      return moveWindow(drag.current.point, window.peek().span, placeOf(event));
    }
    const entry = (await entryAt(placeOf(event), hovers))?.[1];
    if (entry && canvas.current?.matches(":hover")) {
      hovered.value = { pair: [entry.target, entry.source] };
    }
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const command = event.key === "Enter" ? () => pick([0.5, 0.5]) : KEYS[event.key];
    if (!command || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    command();
  };

  // The marks follow the picture, which may lag the window by a frame.
  const { target, source, span } = raster.value ?? window.value;
  const share = (points: number) => `${(100 * points) / span}%`;
  const range = (start: number, count: number) =>
    `${format.count(Math.floor(start))} to ${format.count(Math.min(count, Math.ceil(start + span)) - 1)}`;
  const pointed =
    tree.value && hovered.value?.pair && blockOf(tree.value, hovered.value.pair, "ink");
  return (
    <div class="matrix">
      <span class="note across">Sources {range(source, counts.value[1])} →</span>
      <span class="note down">← Targets {range(target, counts.value[0])}</span>
      <div class="picture">
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label={`Interaction matrix of the ${noun.value.many} in tree order. Arrows pan, plus and minus zoom, and Enter picks the pair at the centre.`}
          onPointerDown={(event) => {
            event.currentTarget.setPointerCapture(event.pointerId);
            drag.current = { point: pointAt(placeOf(event)), from: event, hasMoved: false };
          }}
          onPointerMove={onPointerMove}
          onPointerUp={(event) => {
            if (drag.current?.hasMoved === false) void pick(placeOf(event));
            drag.current = null;
          }}
          onPointerCancel={() => {
            drag.current = null;
          }}
          onPointerLeave={() => {
            hovered.value = null;
          }}
          onWheel={(event) => {
            if (!isTool("matrix")) return;
            event.preventDefault();
            zoom(2 ** (-Math.sign(event.deltaY) / 2), placeOf(event));
          }}
          onKeyDown={onKeyDown}
        />
        {[...marks, ...(pointed ? [pointed] : [])].map((mark, index) => (
          <span
            key={index}
            class={mark.isFilled ? "mark filled" : "mark"}
            style={{
              top: share(mark.targets[0] - target),
              height: share(mark.targets[1]),
              left: share(mark.sources[0] - firstSource.value - source),
              width: share(mark.sources[1]),
              color: css(mark.color),
            }}
          />
        ))}
      </div>
    </div>
  );
}
