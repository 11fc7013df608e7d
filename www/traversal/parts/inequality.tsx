import { format } from "../../ui";
import { type Color, cssColor } from "../../view";
import type { MacTest } from "../types";
import { length } from "./layers";
import "./parts.css";

/** A role's variable follows the theme without another render. */
export const css = (color: Color) =>
  /^[a-z]+$/.test(color) ? `var(--color-${color})` : cssColor(color);

interface Props {
  test: MacTest;
  unit: string;
  /** The source's colour. */
  color: Color;
}

/** The MAC with one pair's numbers, and its two sides as bars on one scale. */
export function Inequality({ test, unit, color }: Props) {
  const { target_radius: target, source_radius: source, distance, theta, passes } = test;
  const [reach, allowed] = [target + source, theta * distance];
  const width = (value: number) => `${(100 * value) / (Math.max(reach, allowed) || 1)}%`;
  return (
    <div class="inequality" data-passes={passes}>
      <p class="formula">
        <span>
          <i>r</i>
          <sub>target</sub> + <i>r</i>
          <sub>source</sub>
        </span>
        <strong>{passes ? "<" : "≥"}</strong>
        <span>θ × distance</span>
      </p>
      <p>
        <span class="label">{`${format.decimal(target)} + ${format.decimal(source)} =`}</span>
        <span class="value">{length(reach, unit)}</span>
      </p>
      <div class="bar">
        <span style={{ width: width(target), background: css("target") }} />
        <span style={{ width: width(source), background: css(color) }} />
      </div>
      <div class="bar">
        <span style={{ width: width(allowed), background: css("ink") }} />
      </div>
      <p>
        <span class="label">{`${format.compact(theta)} × ${format.decimal(distance)} =`}</span>
        <span class="value">{length(allowed, unit)}</span>
      </p>
    </div>
  );
}
