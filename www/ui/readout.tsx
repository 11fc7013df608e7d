import { type Quantity, splitPower } from "./format";
import { Swatch } from "./section";
import { Label, type Labelled } from "./term";

interface ValueProps {
  value: Quantity | string;
  /** For scripts: makes this an `<output name data-value>` with the unrounded number. */
  output?: readonly [name: string, value: number] | undefined;
}

/** Few fonts have all the superscript digits, so a power of ten is set in the ordinary ones. */
function withRaisedPower(text: string) {
  const [base, power] = splitPower(text);
  return power ? [base, <sup key="power">{power}</sup>] : text;
}

/** A number with its unit set quietly beside it. */
export function Value({ value, output }: ValueProps) {
  const { text, unit } = typeof value === "string" ? { text: value, unit: "" } : value;
  const content = [withRaisedPower(text), unit && <span class="unit">{`\u00a0${unit}`}</span>];
  if (!output) return <span class="value">{content}</span>;
  // An output is a live region by default, and a dozen of them would all speak at once.
  return (
    <output class="value" name={output[0]} data-value={output[1]} aria-live="off">
      {content}
    </output>
  );
}

interface Props extends Labelled, ValueProps {
  /** A headline figure, to be read from the back of the room. */
  large?: boolean;
  colour?: string;
}

export function Readout({ label, term, large, colour, ...value }: Props) {
  return (
    <div class={large ? "readout large" : "readout"}>
      {colour && <Swatch colour={colour} />}
      <Label label={label} term={term} />
      <Value {...value} />
    </div>
  );
}
