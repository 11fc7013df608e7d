// Bars that share one scale, each with its name and its number.

import { Legend } from "../../plot";
import { css } from "../../traversal/parts";
import type { Color } from "../../view";

export interface Bar {
  readonly label: string;
  /** Laid end to end. The whole width is 1. */
  readonly parts: readonly (readonly [length: number, color: Color])[];
  readonly text: string;
  readonly isMarked?: boolean;
}

interface Props {
  title: string;
  bars: readonly Bar[];
  legend?: readonly (readonly [label: string, color: Color])[];
}

export function Bars({ title, bars, legend }: Props) {
  return (
    <figure class="captioned-plot bars">
      <figcaption>
        <strong>{title}</strong>
        {legend && <Legend pens={legend.map(([label, color]) => ({ label, color, width: 8 }))} />}
      </figcaption>
      <dl>
        {bars.map(({ label, parts, text, isMarked }) => (
          <div key={label} class={isMarked ? "marked" : undefined}>
            <dt>{label}</dt>
            <dd class="track">
              {parts.map(([length, color]) => (
                <span
                  key={color}
                  style={{ width: `${100 * Math.max(0, length)}%`, background: css(color) }}
                />
              ))}
            </dd>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </figure>
  );
}
