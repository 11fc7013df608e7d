import { useState } from "preact/hooks";
import { parseQuantity } from "../model/rules";
import { typed } from "./format";
import { Label, type Labelled } from "./term";

interface InputProps {
  label: string;
  value: number;
  onChange: (value: number) => void;
  unit?: string | undefined;
  /** Whether the number is an Ms in A/m, after which another unit may be typed. */
  isMs?: boolean | undefined;
  /** If given, emptying the box unsets the value. */
  onClear?: (() => void) | undefined;
  /** What the arrow keys add or take away. */
  step?: number | undefined;
  disabled?: boolean | undefined;
}

/**
 * A box for a number, which applies on Enter or on leaving. It does not clamp: whoever owns the
 * value refuses it and says why, and the box then shows the value in force again.
 */
export function NumberInput(props: InputProps) {
  const { label, value, onChange, onClear, unit, isMs = false, step, disabled } = props;
  const [draft, setDraft] = useState<string>();
  const clear = draft?.trim() === "" ? onClear : undefined;
  const entered = draft === undefined || clear ? value : parseQuantity(draft, isMs);
  const example = isMs ? "8e5, 800 kA/m or 1.2 T" : "0.5 or 8e5";
  const apply = (next: number) => {
    setDraft(undefined);
    if (next !== value) onChange(next);
    else clear?.();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === "Escape") setDraft(undefined);
    if (entered === undefined) return;
    if (event.key === "Enter") apply(entered);
    if (direction && step) {
      event.preventDefault();
      apply(Number(typed(entered + direction * step)));
    }
  };
  return (
    <span class="number">
      <input
        type="text"
        aria-label={label}
        aria-invalid={entered === undefined}
        data-draft={draft !== undefined}
        title={entered === undefined ? `Type a number, such as ${example}` : undefined}
        autocomplete="off"
        spellcheck={false}
        disabled={disabled}
        value={draft ?? typed(value, isMs ? 6 : undefined)}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={() => apply(entered ?? value)}
        onKeyDown={onKeyDown}
      />
      {unit && <span class="unit">{unit}</span>}
    </span>
  );
}

export function NumberField({ term, ...input }: InputProps & Labelled) {
  return (
    <div class="field single">
      <Label label={input.label} term={term} />
      <NumberInput {...input} />
    </div>
  );
}

interface VectorProps<T> extends Labelled {
  value: T;
  onChange: (value: T) => void;
  unit?: string | undefined;
  step?: number;
  /** What the components are called; x, y and z unless given. */
  parts?: readonly string[];
}

/** Several numbers under one name. */
export function VectorField<T extends readonly number[]>(props: VectorProps<T>) {
  const { label, term, value, onChange, unit, step, parts = ["x", "y", "z"] } = props;
  const withPart = (index: number, part: number): T => Object.assign([], value, { [index]: part });
  // Beside the label there is room for a letter and four digits per part.
  const isLong = value.some((part, index) => (parts[index] + typed(part)).length > 5);
  return (
    <div class={isLong ? "field wide" : "field"}>
      <Label label={unit ? `${label} (${unit})` : label} term={term} />
      <div class="vector">
        {value.map((part, index) => (
          <span class="part" key={parts[index]}>
            <span class="part-name" aria-hidden="true">
              {parts[index]}
            </span>
            <NumberInput
              label={`${label} ${parts[index]}`}
              value={part}
              step={step}
              onChange={(next) => onChange(withPart(index, next))}
            />
          </span>
        ))}
      </div>
    </div>
  );
}
