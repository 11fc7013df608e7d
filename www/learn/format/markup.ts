// A lesson's prose: paragraphs, emphasis, formulas, live values and glossary terms. All else is text.

import { glossary, type TermKey } from "../../ui";
import { type Entry, listed } from "./entry";
import type { Line, Prose, Reference, Span } from "./lesson";
import { typeset } from "./math";

const MOST_CHARACTERS = 4000;

const MARKS = new RegExp(
  [
    /\\(?<escaped>[$*{[\\])/,
    /\$\$(?<displayed>[^$]+)\$\$/,
    /\$(?<inline>[^$]+)\$/,
    /\{(?<value>[^{}]*)\}/,
    /\*\*(?<strong>[^*]+)\*\*/,
    /\*(?<em>[^*\s][^*]*)\*/,
    /\[(?<words>[^[\]]+)\]\((?<term>[^()\s]+)\)/,
    /[${]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** Reads the prose of one step, and notes which values it uses. */
export class Markup {
  readonly uses = new Set<string>();
  readonly #values: readonly string[];

  constructor(values: readonly string[]) {
    this.#values = values;
  }

  prose(entry: Entry): Prose {
    const paragraphs = entry.text().split(/\n\s*\n/);
    return paragraphs.map((paragraph) => this.line(entry, paragraph));
  }

  line(entry: Entry, text = entry.text()): Line {
    if (text.length > MOST_CHARACTERS) {
      entry.fail(`a paragraph has over ${MOST_CHARACTERS} characters: divide it with blank lines`);
    }
    const spans: Span[] = [];
    let done = 0;
    for (const match of text.matchAll(MARKS)) {
      spans.push({ kind: "text", text: text.slice(done, match.index) }, this.#span(entry, match));
      done = match.index + match[0].length;
    }
    return [...spans, { kind: "text", text: text.slice(done) }];
  }

  reference(entry: Entry, text = entry.text()): Reference {
    const [, time = "now", name, percent] = /^(?:(before|change)\.)?(.*?)(%)?$/s.exec(text) ?? [];
    if (!this.#values.includes(name)) {
      entry.fail(
        `this scene has no value "${name}". Its values are: ${listed(this.#values)}`,
        text,
      );
    }
    this.uses.add(name);
    return { name, time: time as Reference["time"], asPercent: percent !== undefined };
  }

  #span(entry: Entry, { 0: whole, groups = {} }: RegExpMatchArray): Span {
    const { escaped, displayed, inline, value, strong, em, words, term } = groups;
    if (escaped) return { kind: "text", text: escaped };
    if (displayed || inline) return formula(entry, displayed ?? inline, displayed !== undefined);
    if (value !== undefined) return { kind: "value", value: this.reference(entry, value) };
    if (strong) return { kind: "strong", line: this.line(entry, strong) };
    if (em) return { kind: "em", line: this.line(entry, em) };
    if (!term) entry.fail(`a ${whole} is not closed. For the sign itself, write \\${whole}`);
    if (!Object.hasOwn(glossary, term)) {
      const known = listed(Object.keys(glossary));
      entry.fail(`the glossary has no term "${term}". Its terms are: ${known}`, whole);
    }
    return { kind: "term", term: term as TermKey, text: words };
  }
}

function formula(entry: Entry, tex: string, isDisplayed: boolean): Span {
  try {
    typeset(tex, document.createElement("span"), isDisplayed);
  } catch (error) {
    const reason = String(error instanceof Error ? error.message : error).trim();
    entry.fail(`the formula is faulty: ${reason}`, tex.trim().split("\n")[0]);
  }
  return { kind: "math", tex, isDisplayed };
}
