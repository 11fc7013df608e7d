import { NumberInput } from "./number";
import { Label, type Labelled } from "./term";

interface Props extends Labelled {
  value: number;
  min: number;
  max: number;
  step?: number;
  unit?: string | undefined;
  /** Holds typed numbers to the slider's range. Without it, the value's owner judges them. */
  clamp?: boolean;
  /** Keeps the decimals of a typed number, even if the step is whole. */
  fractional?: boolean;
  disabled?: boolean;
  /** Called all through a drag; the history makes one step of it. */
  onChange: (value: number) => void;
}

/** A slider over the usual range, with a box for an exact number. */
export function Slider(props: Props) {
  const { label, term, value, min, max, step = 1, unit, clamp, disabled, onChange } = props;
  const held = (next: number) => Math.min(max, Math.max(min, next));
  const filled = max > min ? (held(value) - min) / (max - min) : 0;
  const snapped = (next: number) =>
    Number.isInteger(step) && !props.fractional ? Math.round(next) : next;
  return (
    <div class="field slider">
      <Label label={label} term={term} />
      <input
        type="range"
        aria-label={label}
        aria-valuetext={unit ? `${value} ${unit}` : undefined}
        style={{ "--filled": filled }}
        min={min}
        max={max}
        step={step}
        value={value}
        disabled={disabled}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
      <NumberInput
        label={`${label} value`}
        value={value}
        unit={unit}
        step={step}
        disabled={disabled}
        onChange={(next) => onChange(snapped(clamp ? held(next) : next))}
      />
    </div>
  );
}
