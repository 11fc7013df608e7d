// SVG as text, so that a plot can be drawn without a browser. All text is escaped here.

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Control characters, which a name from a file may hold, are not allowed in XML even if escaped. */
const escaped = (text: string) =>
  text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A hundredth of a pixel is finer than any screen or printer shows. */
export const short = (pixels: number) => Math.round(100 * pixels) / 100;

/** `children` are markup. Text must come through `text`. */
export function element(tag: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).map(([name, value]) => {
    if (value === undefined) return "";
    return ` ${name}="${typeof value === "number" ? short(value) : escaped(value)}"`;
  });
  return `<${tag}${written.join("")}>${children.join("")}</${tag}>`;
}

/** A final power of ten is raised by hand, because few fonts have all the superscript digits. */
export function text(content: string, attributes: Attributes): string {
  const [, base = content, power] = /^(.*10)(⁻?[⁰¹²³⁴-⁹]+)$/.exec(content) ?? [];
  const style = { dy: "-0.5em", "font-size": "0.75em" };
  const raised = power ? element("tspan", style, power.normalize("NFKC")) : "";
  return element("text", attributes, escaped(base), raised);
}

/** An estimate that errs on the wide side, since an exported file is shown in an unknown font. */
export const textWidth = (content: string, em: number) => 0.6 * em * content.length;
