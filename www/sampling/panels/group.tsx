import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Option } from "../../ui";
import type { Settings } from "../settings";

export const QUANTITIES: readonly Option<Settings["quantity"]>[] = [
  ["u", "u"],
  ["h", "H"],
  ["b", "B"],
];

interface Props {
  title: string;
  /** Whether its numbers have arrived, which makes it taller. */
  isFilled?: boolean;
  /** It shows a file, which is worth scrolling to however it came. */
  isOpened?: boolean;
  children: ComponentChildren;
}

/** One tool's controls. They come into sight as they appear, unless a link brought them. */
export function Group({ title, isFilled, isOpened, children }: Props) {
  const group = useRef<HTMLElement>(null);
  useEffect(() => {
    const isAsked = isOpened || group.current?.closest("details")?.contains(document.activeElement);
    if (isAsked) group.current?.scrollIntoView({ block: "nearest" });
  }, [isFilled]);
  return (
    <section ref={group} class="stack" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}
