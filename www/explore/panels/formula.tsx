import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { client, delay, follow, lengthUnit, type TaskControls } from "../../app";
import type { FormulaError } from "../../model";
import { Note } from "../../ui";

const TYPING_PAUSE_MS = 150;

interface Props {
  label: string;
  text: string;
  onChange: (text: string) => void;
}

type Fault = FormulaError & { text: string };

function FaultMarker({ fault: { text, start, end, message }, id }: { fault: Fault; id: string }) {
  return (
    <div class="fault" id={id} role="alert">
      <code aria-hidden="true">
        {text.slice(0, start)}
        <mark>{text.slice(start, end) || " "}</mark>
        {text.slice(end)}
      </code>
      <p>{message}</p>
    </div>
  );
}

/** Applies the formula whenever it is sound, and points at the fault whenever it is not. */
export function FormulaInput({ label, text, onChange }: Props) {
  const id = useId();
  const box = useRef<HTMLTextAreaElement>(null);
  const apply = useRef(onChange);
  apply.current = onChange;
  const [draft, setDraft] = useState<string>();
  const [fault, setFault] = useState<Fault | null>(null);

  // Undo replaces the text, but a formula that the solver refuses stays under the user's hands.
  useEffect(() => {
    if (document.activeElement !== box.current) setDraft(undefined);
  }, [text]);

  useLayoutEffect(() => {
    if (draft === undefined) return setFault(null);
    const check = async (typed: string, { isNewest }: TaskControls) => {
      await delay(TYPING_PAUSE_MS);
      const error = isNewest() ? await client.request("check_formula", typed) : null;
      if (!isNewest()) return;
      setFault(error && { ...error, text: typed });
      if (!error) apply.current(typed);
    };
    return follow(() => draft, check, { label: "Checking the formula" });
  }, [draft]);

  return (
    <>
      <textarea
        ref={box}
        rows={2}
        aria-label={label}
        aria-invalid={fault !== null}
        aria-describedby={fault ? id : undefined}
        data-draft={draft !== undefined}
        autocapitalize="off"
        spellcheck={false}
        value={draft ?? text}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={() => draft === text && setDraft(undefined)}
      />
      {fault && <FaultMarker fault={fault} id={id} />}
      <Note>
        Three expressions in x, y and z (in {lengthUnit.value}), such as{" "}
        <code>cos(z/20), sin(z/20), 0</code>
      </Note>
    </>
  );
}
