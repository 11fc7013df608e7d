/** Numbers as people read them: a few digits, an SI prefix and a true minus sign. */

/** A number and its unit, kept apart so that they can be set differently. */
export interface Quantity {
  text: string;
  unit: string;
}

const PREFIXES = ["y", "z", "a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];
const NO_PREFIX = PREFIXES.indexOf("");
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const MISSING = "–";

const withMinus = (text: string) => text.replace("-", "−");

/** 10648 as "10,648". */
export function count(value: number): string {
  return value.toLocaleString("en-US");
}

/** So many decimals, and no minus sign on a zero. */
export function fixed(value: number, decimals: number): string {
  return withMinus(Number(value.toFixed(decimals)).toFixed(decimals));
}

/** 0.00123 as "1.2 × 10⁻³". */
export function scientific(value: number, digits = 2): string {
  if (!Number.isFinite(value)) return MISSING;
  if (value === 0) return "0";
  const [mantissa = "", exponent = ""] = value.toExponential(digits - 1).split("e");
  const raised = exponent
    .replace("+", "")
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS.charAt(Number(digit)));
  return `${withMinus(mantissa)} × 10${raised}`;
}

/** "1.2 × 10⁻³" as "1.2 × 10" and "−3". Other text has no second part. */
export function splitPower(text: string): [base: string, power: string] {
  const [, base = text, power = ""] = /^(.* × 10)(⁻?[⁰¹²³⁴-⁹]+)$/.exec(text) ?? [];
  return [base, power.normalize("NFKC")];
}

/** Plain digits where they are short, and a power of ten otherwise. */
export function decimal(value: number, digits = 3): string {
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (!(size >= 1e-3 && size < 1e6)) return scientific(value, digits);
  const rounded = Number(value.toPrecision(digits));
  const isWhole = Math.abs(rounded) >= Math.min(1000, 10 ** digits);
  return withMinus(isWhole ? count(rounded) : rounded.toPrecision(digits));
}

/** Like `decimal`, without trailing zeros: for numbers that somebody chose, such as sizes. */
export function compact(value: number, digits = 4): string {
  return decimal(value, digits)
    .replace(/(\.\d*?)0+(?= |$)/, "$1")
    .replace(/\.(?= |$)/, "");
}

/** (800000, "A/m") as 800 kA/m. */
export function si(value: number, unit: string, digits = 3): Quantity {
  if (value === 0 || !Number.isFinite(value)) return { text: decimal(value), unit };
  // Rounding first keeps 999.96 from becoming "1,000" with the smaller prefix.
  const rounded = Number(value.toPrecision(digits));
  const thousands = Math.floor(Math.log10(Math.abs(rounded)) / 3 + 1e-12);
  const prefix = PREFIXES[thousands + NO_PREFIX];
  if (prefix === undefined) return { text: scientific(value, digits), unit };
  return { text: decimal(rounded / 1000 ** thousands, digits), unit: prefix + unit };
}

export function duration(seconds: number): Quantity {
  if (seconds >= 1) return { text: decimal(seconds, 3), unit: "s" };
  const milliseconds = seconds * 1000;
  return { text: milliseconds.toFixed(milliseconds < 10 ? 1 : 0), unit: "ms" };
}

export function bytes(value: number): Quantity {
  return value < 1000 ? { text: count(Math.round(value)), unit: "B" } : si(value, "B");
}

/** A quantity as running text, which never breaks between number and unit. */
export function spoken({ text, unit }: Quantity): string {
  return unit ? `${text}\u00a0${unit}` : text;
}

export const joules = (energy: number): Quantity => ({ text: decimal(energy, 4), unit: "J" });

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** "1 thread", "2 threads". */
export function counted(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

/** A number as it is typed: short, and read back unchanged to so many digits. */
export function typed(value: number, digits = 10): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const isLong = size !== 0 && (size < 1e-4 || size >= 1e5);
  return isLong ? rounded.toExponential().replace("e+", "e") : String(rounded);
}
