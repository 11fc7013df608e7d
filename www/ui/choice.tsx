import { useId } from "preact/hooks";
import { Label, type Labelled } from "./term";

export type Option<T> = readonly [value: T, text: string];

interface Props<T> extends Labelled {
  /** Nothing is marked if this is none of the options. */
  value: T | undefined;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
  /** Takes the whole row, with the label left to screen readers. */
  bare?: boolean;
  disabled?: boolean;
}

/** One of a few short options, all in sight. */
export function Segmented<T extends string | number>(props: Props<T>) {
  const { label, term, value, options, onChange, bare, disabled } = props;
  const group = useId();
  return (
    <div class={bare ? "field wide" : "field"}>
      {!bare && <Label label={label} term={term} />}
      <div class="segmented" role="radiogroup" aria-label={label}>
        {options.map(([option, text]) => (
          <label key={option}>
            <input
              type="radio"
              name={group}
              checked={option === value}
              disabled={disabled}
              onChange={() => onChange(option)}
            />
            <span>{text}</span>
          </label>
        ))}
      </div>
    </div>
  );
}

/** One of many options. */
export function Select<T extends string | number>(props: Props<T>) {
  const { label, term, value, options, onChange, bare, disabled } = props;
  return (
    <div class={bare ? "field wide" : "field"}>
      {!bare && <Label label={label} term={term} />}
      <select
        aria-label={label}
        value={String(value)}
        disabled={disabled}
        onChange={(event) => {
          const option = options[event.currentTarget.selectedIndex];
          if (option) onChange(option[0]);
        }}
      >
        {options.map(([option, text]) => (
          <option key={option} value={String(option)}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface ToggleProps extends Labelled {
  value: boolean;
  onChange: (value: boolean) => void;
  disabled?: boolean;
}

export function Toggle({ label, term, value, onChange, disabled }: ToggleProps) {
  const id = useId();
  return (
    <div class="field toggle">
      {term ? (
        <Label label={label} term={term} />
      ) : (
        <label class="label" for={id}>
          {label}
        </label>
      )}
      <input
        id={id}
        type="checkbox"
        aria-label={term && label}
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
    </div>
  );
}

/** Several switches in little room. */
export function Chips({ label, items }: { label: string; items: readonly ToggleProps[] }) {
  return (
    <fieldset class="chips" aria-label={label}>
      {items.map((item) => (
        <label key={item.label}>
          <input
            type="checkbox"
            checked={item.value}
            disabled={item.disabled}
            onChange={(event) => item.onChange(event.currentTarget.checked)}
          />
          <span>{item.label}</span>
        </label>
      ))}
    </fieldset>
  );
}
