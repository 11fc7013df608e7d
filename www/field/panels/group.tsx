import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Option } from "../../ui";
import type { Settings } from "../settings";

export const QUANTITIES: readonly Option<Settings["quantity"]>[] = [
  ["u", "u"],
  ["h", "H"],
  ["b", "B"],
];

/** One tool's controls. They come into sight as they appear, unless a link brought them. */
export function Group({ title, children }: { title: string; children: ComponentChildren }) {
  const group = useRef<HTMLElement>(null);
  useEffect(() => {
    const isAsked = group.current?.closest("details")?.contains(document.activeElement);
    if (isAsked) group.current?.scrollIntoView({ block: "nearest" });
  }, []);
  return (
    <section ref={group} class="stack" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}
