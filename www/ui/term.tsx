import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";
import { glossary, type TermKey } from "./glossary";
import { place } from "./popover";

/** A term of art, which explains itself on hover, focus or tap. */
export function Term({ of, children }: { of: TermKey; children?: ComponentChildren }) {
  const [name, explanation] = glossary[of];
  const id = useId();
  const tip = useRef<HTMLSpanElement>(null);
  const show = ({ currentTarget }: { currentTarget: Element }) => {
    if (!tip.current) return;
    tip.current.togglePopover(true);
    place(tip.current, currentTarget, "start");
  };
  const hide = () => tip.current?.togglePopover(false);
  return (
    <>
      <button
        type="button"
        class="term"
        aria-describedby={id}
        onClick={show}
        onFocus={show}
        onBlur={hide}
        onPointerEnter={show}
        onPointerLeave={(event) => event.pointerType === "mouse" && hide()}
        onKeyDown={(event) => event.key === "Escape" && hide()}
      >
        {children ?? name}
      </button>
      <span ref={tip} id={id} class="tip" role="tooltip" popover="manual">
        {explanation}
      </span>
    </>
  );
}

/** What every control is called: its visible and accessible name, and the term that explains it. */
export interface Labelled {
  label: string;
  term?: TermKey | undefined;
}

export function Label({ label, term }: Labelled) {
  return <span class="label">{term ? <Term of={term}>{label}</Term> : label}</span>;
}
