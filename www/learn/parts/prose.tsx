// A lesson's text, as elements. Nothing in it is ever read as HTML.

import { useLayoutEffect, useRef } from "preact/hooks";
import { unitSymbol } from "../../app";
import { format, Term, Value } from "../../ui";
import type { Line, Prose, Reference, Span } from "../format/lesson";
import { typeset } from "../format/math";
import { measured, type Reading } from "../live";
import { COMMON_VALUES } from "../scenes/common";
import type { Kind } from "../scenes/scene";

const YEAR = 365.25 * 86_400;
const LONG_TIMES = [
  [YEAR, "years"],
  [86_400, "days"],
  [3600, "hours"],
  [60, "minutes"],
] as const;

function time(seconds: number): format.Quantity {
  const [length, unit] = LONG_TIMES.find(([length]) => seconds >= 2 * length) ?? [];
  return length && unit
    ? { text: format.decimal(seconds / length, 2), unit }
    : format.duration(seconds);
}

const FORMATS: Record<Kind, (value: number, unit: string) => format.Quantity | string> = {
  count: (value) => format.count(Math.round(value)),
  number: (value) => format.compact(value, 3),
  share: (value) => ({ text: format.compact(100 * value, 2), unit: "%" }),
  error: (value) => format.scientific(value),
  length: (value, unit) => ({ text: format.decimal(value), unit }),
  potential: (value) => format.si(value, "A", 4),
  charge: (value) => ({ text: format.decimal(value, 2), unit: "A m" }),
  energy: (value) => ({ text: format.decimal(value, 2), unit: "J" }),
  time,
};

/** Whose numbers to show. Null until there are some. */
interface Live {
  at: Reading | null;
}

export function LiveValue({ value, at }: Live & { value: Reference }) {
  const number = measured(value, at);
  if (!at || number === undefined) return <span class="live pending">…</span>;
  const own = { ...COMMON_VALUES, ...at.visit.step.scene.values }[value.name];
  const kind = value.asPercent ? "share" : value.time === "change" ? "number" : own;
  const name = value.time === "now" ? value.name : `${value.time}.${value.name}`;
  return (
    <span class="live" data-name={name} data-value={number}>
      <Value value={FORMATS[kind as Kind](number, unitSymbol(at.result.info.unit))} />
    </span>
  );
}

function Formula({ tex, isDisplayed }: { tex: string; isDisplayed: boolean }) {
  const host = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (host.current) typeset(tex, host.current, isDisplayed);
  }, [tex, isDisplayed]);
  return <span ref={host} class={isDisplayed ? "formula displayed" : "formula"} />;
}

function Piece({ span, at }: Live & { span: Span }) {
  switch (span.kind) {
    case "text":
      return span.text;
    case "math":
      return <Formula {...span} />;
    case "value":
      return <LiveValue value={span.value} at={at} />;
    case "term":
      return <Term of={span.term}>{span.text}</Term>;
    default: {
      const Tag = span.kind;
      return (
        <Tag>
          <Words line={span.line} at={at} />
        </Tag>
      );
    }
  }
}

export function Words({ line, at }: Live & { line: Line }) {
  return line.map((span, index) => <Piece key={index} span={span} at={at} />);
}

export function Paragraphs({ prose, at }: Live & { prose: Prose }) {
  return prose.map((line, index) => (
    <p key={index}>
      <Words line={line} at={at} />
    </p>
  ));
}
