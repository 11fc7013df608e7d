// A plot on the screen, as large as its place, with what the pointer does in it.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { isPresenting, shownTheme } from "../app";
import { colorOf } from "./curve";
import type { Plot, Point, Range } from "./description";
import { draw, type Sheet } from "./drawing";
import { columnAt, type Hit, pointAt } from "./pick";
import "./plot.css";

/** A shorter drag, in pixels, is a click. */
const LEAST_DRAG = 6;

type Size = Omit<Sheet, "theme">;

interface Props {
  plot: Plot;
  /** What a screen reader says in place of the picture. */
  label?: string;
  hasCaption?: boolean;
  /** Gets the points of all curves at the pointer's x, and none when the pointer has left. */
  onColumn?: (hits: readonly Hit[]) => void;
  /** Gets the point that is clicked. */
  onPick?: (hit: Hit) => void;
  /** Describes the points that the pointer is at, of which there is at least one. */
  tip?: (hits: readonly Hit[]) => ComponentChildren;
  /** Gets the part of the x axis that is dragged over, and null for a double click. */
  onZoom?: (range: Range | null) => void;
}

/** The element's size and that of its text, once it is laid out. */
function useSize() {
  const host = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size | null>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target, contentRect }]) => {
      const em = Number.parseFloat(getComputedStyle(target).fontSize);
      setSize({ width: contentRect.width, height: contentRect.height, em });
    });
    if (host.current) observer.observe(host.current);
    return () => observer.disconnect();
  }, [isPresenting.value]);
  return [host, size] as const;
}

/** A column's tip stands on the side of the column that has more room. */
const beside = ({ left }: Hit, { width }: Size) =>
  left > width / 2 ? { right: `${width - left + 12}px` } : { left: `${left + 12}px` };

/** A point's tip slides sideways as the point does, so that it never leaves the plot. */
const aboveOrBelow = ({ left, top }: Hit, { width, height }: Size) => ({
  left: `${left}px`,
  top: `${top}px`,
  translate: `${(-100 * left) / width}% ${top > height / 2 ? "calc(-100% - 1rem)" : "1rem"}`,
});

export function PlotView({ plot, label, hasCaption, onColumn, onPick, tip, onZoom }: Props) {
  const [host, size] = useSize();
  const [pointer, setPointer] = useState<Point | null>(null);
  const [dragStart, setDragStart] = useState<number | null>(null);
  const theme = shownTheme.value;
  const drawing = useMemo(
    () => (size?.width ? draw(plot, { ...size, theme, hasCaption }) : null),
    [plot, size, theme, hasCaption],
  );
  const hitsAt = (place: Point | null) => {
    if (!place || !drawing) return [];
    return onColumn ? columnAt(plot, drawing, place) : onPick ? pointAt(plot, drawing, place) : [];
  };
  const hits = useMemo(() => hitsAt(pointer), [drawing, pointer]);
  useLayoutEffect(() => {
    onColumn?.(hits);
    return () => onColumn?.([]);
  }, [hits]);

  const placeOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left = 0, top = 0 } = host.current?.getBoundingClientRect() ?? {};
    return [clientX - left, clientY - top];
  };
  const press = (event: PointerEvent) => {
    setPointer(placeOf(event));
    // A finger's drag reads values, since a finger cannot hover.
    if (!onZoom || event.pointerType !== "mouse" || event.button !== 0) return;
    host.current?.setPointerCapture(event.pointerId);
    setDragStart(placeOf(event)[0]);
  };
  const release = (event: PointerEvent) => {
    const [end] = placeOf(event);
    setDragStart(null);
    if (!drawing || dragStart === null || Math.abs(end - dragStart) < LEAST_DRAG) return;
    const { valueAt } = drawing.across;
    onZoom?.([valueAt(Math.min(dragStart, end)), valueAt(Math.max(dragStart, end))]);
  };
  const click = (event: MouseEvent) => {
    // After a tap, the tip stays until the browser reports that its pretended mouse has left.
    setPointer(placeOf(event));
    const [hit] = hitsAt(placeOf(event));
    if (hit) onPick?.(hit);
  };

  const [hit] = hits;
  const band = (from: number, to: number) =>
    `M${from} ${drawing?.top}H${to}V${drawing?.bottom}H${from}Z`;
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: whoever takes `onPick` offers buttons as well
    <div
      ref={host}
      class={onPick && hit ? "plot pointing" : "plot"}
      role="img"
      aria-label={label ?? `${plot.y.title} against ${plot.x.title}`}
      onPointerDown={press}
      onPointerMove={(event) => setPointer(placeOf(event))}
      onPointerUp={release}
      onPointerLeave={() => setPointer(null)}
      onMouseLeave={() => setPointer(null)}
      onClick={click}
      onDblClick={() => onZoom?.(null)}
    >
      <svg aria-hidden="true">
        <g dangerouslySetInnerHTML={{ __html: drawing?.markup ?? "" }} />
        {pointer && dragStart !== null && <path class="dragged" d={band(dragStart, pointer[0])} />}
        {onColumn && hit && <path class="cursor" d={band(hit.left, hit.left)} />}
        {hits.map(({ curve, left, top }) => (
          <circle
            key={curve}
            cx={left}
            cy={top}
            r="0.35em"
            fill={colorOf(plot.curves[curve], theme)}
          />
        ))}
      </svg>
      {tip && size && hit && (
        <div class="plot-tip" style={onColumn ? beside(hit, size) : aboveOrBelow(hit, size)}>
          {tip(hits)}
        </div>
      )}
    </div>
  );
}
