import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "./icon";

interface Props {
  title: string;
  /** The current setting in a few words, shown while folded. */
  summary?: string | undefined;
  open?: boolean;
  children: ComponentChildren;
}

/** What the user has folded or unfolded, by title, so that it survives a change of mode. */
const chosen = new Map<string, boolean>();

function Disclosure({ kind, title, summary, open, children }: Props & { kind: string }) {
  const [isOpen, setOpen] = useState(chosen.get(title) ?? open);
  const Title = kind === "section" ? "h2" : "span";
  return (
    <details
      class={kind}
      open={isOpen}
      onToggle={({ currentTarget }) => {
        if (currentTarget.open !== isOpen) chosen.set(title, currentTarget.open);
        setOpen(currentTarget.open);
      }}
    >
      <summary>
        <Title class="title">{title}</Title>
        <span class="gist">{isOpen ? "" : summary}</span>
        <Icon name="down" />
      </summary>
      <div class="stack">{children}</div>
    </details>
  );
}

/** A titled part of a panel. */
export function Section({ open = true, ...props }: Props) {
  return <Disclosure kind="section" open={open} {...props} />;
}

/** Controls that few people need, folded away inside a section. */
export function Fold({ open = false, ...props }: Props) {
  return <Disclosure kind="fold" open={open} {...props} />;
}

/** A line of quiet explanation. */
export function Note({ children }: { children: ComponentChildren }) {
  return <p class="note">{children}</p>;
}

/** A dot in the colour that the picture uses for something, such as "var(--near)". */
export function Swatch({ colour }: { colour: string }) {
  return <span class="swatch" style={{ background: colour }} />;
}

/** One of the solver's messages, word for word. It gets a capital, unless a file name comes first. */
export function Message({ text, role }: { text: string; role?: "alert" }) {
  const startsWithWord = /^[a-z]+ (?![^:]*\.[a-z]\w*:)/.test(text);
  return (
    <p class={startsWithWord ? "sentence" : undefined} role={role}>
      {text}
    </p>
  );
}
