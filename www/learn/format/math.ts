import temml from "temml";

/** Untrusted: Temml then refuses links, pictures, classes and styles. */
const OPTIONS = { throwOnError: true, trust: false, maxExpand: 200, wrap: "none" } as const;

/** Builds the formula as MathML elements in `host`. Throws if the TeX is faulty. */
export function typeset(tex: string, host: HTMLElement, displayMode: boolean): void {
  temml.render(tex, host, { ...OPTIONS, displayMode, maxSize: [10, 100] });
}
