import { lengthUnit } from "../../app";
import type { Entry, Parameter } from "../../model";
import { format, NumberField, Slider, VectorField } from "../../ui";

interface Props {
  entry: Entry;
  /** Those left off the end have their defaults. */
  values: readonly number[];
  /** What x, y and z are together, such as "Size". */
  vectorLabel: string;
  onChange: (values: number[]) => void;
}

function ParameterField(props: { of: Parameter; value: number; onChange: (to: number) => void }) {
  const { of: parameter, value, onChange } = props;
  const label = parameter.label.length > 1 ? format.capitalised(parameter.label) : parameter.label;
  if (parameter.kind === "share") {
    return (
      <Slider
        label={label}
        term="share"
        unit="%"
        min={1}
        max={50}
        step={0.5}
        value={Number((100 * value).toPrecision(10))}
        onChange={(percent) => onChange(Number((percent / 100).toPrecision(10)))}
      />
    );
  }
  const unit = parameter.kind === "length" ? lengthUnit.value : undefined;
  const step = parameter.kind === "number" && Math.abs(parameter.default) % 1 > 0 ? 0.1 : 1;
  return <NumberField label={label} unit={unit} step={step} value={value} onChange={onChange} />;
}

/** The numbers of a shape or a preset, as the solver's catalog describes them. */
export function Parameters({ entry: { parameters }, values, vectorLabel, onChange }: Props) {
  const all = parameters.map((parameter, index) => values[index] ?? parameter.default);
  const axes = parameters.filter(({ label }) => /^[xyz]$/.test(label));
  const isLength = axes[0]?.kind === "length";
  return (
    <>
      {axes.length > 0 && (
        <VectorField
          label={vectorLabel}
          unit={isLength ? lengthUnit.value : undefined}
          step={isLength ? 1 : 0.1}
          value={all.slice(0, axes.length)}
          onChange={(vector) => onChange([...vector, ...all.slice(axes.length)])}
        />
      )}
      {parameters.slice(axes.length).map((parameter, offset) => (
        <ParameterField
          key={parameter.label}
          of={parameter}
          value={all[axes.length + offset]}
          onChange={(value) => onChange(all.with(axes.length + offset, value))}
        />
      ))}
    </>
  );
}
