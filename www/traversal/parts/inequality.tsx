import type { MacTest } from "../../model";
import { format, Value } from "../../ui";
import { type Color, cssColor } from "../../view";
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
  // A near miss needs more digits to show which side is the larger.
  const differ = (digits: number) => reach.toPrecision(digits) !== allowed.toPrecision(digits);
  const digits = [3, 4, 5, 6].find(differ) ?? 3;
  const write = (value: number) => format.decimal(value, digits);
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
        <span class="label">{`${write(target)} + ${write(source)} =`}</span>
        <Value value={{ text: write(reach), unit }} />
      </p>
      <div class="bar">
        <span style={{ width: width(target), background: css("target") }} />
        <span style={{ width: width(source), background: css(color) }} />
      </div>
      <div class="bar">
        <span style={{ width: width(allowed), background: css("ink") }} />
      </div>
      <p>
        <span class="label">{`${format.compact(theta, 7)} × ${write(distance)} =`}</span>
        <Value value={{ text: write(allowed), unit }} />
      </p>
    </div>
  );
}
