import type { ComponentChildren } from "preact";
import { shownTheme } from "../app";
import { drawSample } from "./curve";
import type { Pen } from "./description";
import "./plot.css";

interface Props {
  pens: readonly Pen[];
  /** The labels of the curves that are switched off. With `onHide`, a click switches a curve. */
  hidden?: readonly string[];
  onHide?: (hidden: readonly string[]) => void;
  /** What follows the name of the curve with this index. */
  detail?: (index: number) => ComponentChildren;
}

export function Legend({ pens, hidden = [], onHide, detail }: Props) {
  const entry = (pen: Pen) => {
    const { label } = pen;
    const sample = { __html: drawSample(pen, shownTheme.value) };
    const name = (
      <>
        <svg viewBox="0 0 32 20" aria-hidden="true" dangerouslySetInnerHTML={sample} />
        {label}
      </>
    );
    if (!onHide) return name;
    const isShown = !hidden.includes(label);
    const toggle = () =>
      onHide(isShown ? [...hidden, label] : hidden.filter((one) => one !== label));
    return (
      <button type="button" aria-pressed={isShown} onClick={toggle}>
        {name}
      </button>
    );
  };
  return (
    <ul class="plot-legend" aria-label="Curves">
      {pens.map((pen, index) => (
        <li key={pen.label}>
          {entry(pen)}
          {detail?.(index)}
        </li>
      ))}
    </ul>
  );
}
