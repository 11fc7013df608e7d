// A YAML file's values, each of which knows its place in the file.

import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { Setting } from "../scenes/scene";

interface Source {
  readonly name: string;
  readonly text: string;
  readonly lines: LineCounter;
}

export const listed = (names: readonly string[]) => names.join(", ");

export class Entry {
  readonly #source: Source;
  readonly #node: unknown;
  /** Such as "step 2", "controls". */
  readonly #path: readonly string[];
  readonly #offset: number;

  private constructor(source: Source, node: unknown, path: readonly string[], offset: number) {
    this.#source = source;
    this.#node = node;
    this.#path = path;
    this.#offset = offset;
  }

  static parse(name: string, text: string): Entry {
    const source = { name, text, lines: new LineCounter() };
    const options = { lineCounter: source.lines, prettyErrors: false };
    const { contents, errors, warnings } = parseDocument(text, options);
    const [fault] = [...errors, ...warnings];
    if (fault) {
      const remedy = "Check the indentation, and put text that holds a colon in 'quotes'";
      new Entry(source, null, [], fault.pos[0]).fail(`${fault.message}. ${remedy}`);
    }
    return new Entry(source, contents, [], 0);
  }

  /** With `snippet`, the line on which that part of this entry's text stands. */
  place(snippet?: string): string {
    const { name, text, lines } = this.#source;
    const end = (isNode(this.#node) && this.#node.range?.[1]) || 0;
    const found = snippet ? text.indexOf(snippet, this.#offset) : -1;
    const { line } = lines.linePos(found >= 0 && found < end ? found : this.#offset);
    return `${name}: line ${line}${this.#path.length > 0 ? ` (${listed(this.#path)})` : ""}`;
  }

  fail(problem: string, snippet?: string): never {
    throw new Error(`${this.place(snippet)}: ${problem}.`);
  }

  get #value(): unknown {
    return isScalar(this.#node) ? this.#node.value : undefined;
  }

  get isNumber(): boolean {
    return typeof this.#value === "number";
  }

  #child(node: unknown, path: readonly string[], start: unknown): Entry {
    const offset = (isNode(start) && start.range?.[0]) || this.#offset;
    return new Entry(this.#source, node, path, offset);
  }

  /** The keys in order, with their values. With `allowed`, any other key is a fault. */
  pairs(allowed?: readonly string[]): [string, Entry][] {
    if (!isMap(this.#node)) this.fail("expected lines of the form key: value");
    return this.#node.items.map(({ key, value }) => {
      const name = isScalar(key) ? (key.source ?? String(key.value)) : String(key);
      const entry = this.#child(value, [...this.#path, name], key);
      if (allowed?.includes(name) === false) {
        entry.fail(`this key is unknown. The keys here are: ${listed(allowed)}`);
      }
      return [name, entry];
    });
  }

  fields<R extends string, O extends string>(required: readonly R[], optional: readonly O[]) {
    const found = Object.fromEntries(this.pairs([...required, ...optional]));
    for (const key of required) if (!(key in found)) this.fail(`"${key}" is missing`);
    return found as Record<R, Entry> & Partial<Record<O, Entry>>;
  }

  /** `noun` names each item in messages: "step 2". */
  items(noun: string, least: number, most: number): Entry[] {
    if (!isSeq(this.#node)) this.fail("expected a list, with a dash before each item");
    const { items } = this.#node;
    if (items.length < least || items.length > most) {
      this.fail(`the list takes ${least} to ${most} items, and has ${items.length}`);
    }
    const above = this.#path.slice(0, -1);
    return items.map((item, at) => this.#child(item, [...above, `${noun} ${at + 1}`], item));
  }

  scalar(): Setting {
    const value = this.#value;
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number" && Number.isFinite(value)) return value;
    return this.fail("expected a number or text. Put text that starts with {, [ or * in 'quotes'");
  }

  text(): string {
    const text = String(this.scalar()).trim();
    return text || this.fail("the text is empty");
  }

  number(least = -1e9, most = 1e9): number {
    const value = this.#value;
    if (typeof value !== "number") this.fail("expected a number");
    return value >= least && value <= most ? value : this.fail(`expected ${least} to ${most}`);
  }

  oneOf<T extends string>(names: readonly T[]): T {
    const text = this.text();
    const found = names.find((name) => name === text);
    return found ?? this.fail(`there is no "${text}". Choose from: ${listed(names)}`);
  }
}
