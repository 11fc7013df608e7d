import { useId, useRef, useState } from "preact/hooks";
import { Icon, type IconName } from "./icon";
import { place } from "./popover";

export interface MenuItem {
  label: string;
  hint?: string;
  disabled?: boolean;
  run: () => unknown;
}

interface Props {
  label: string;
  icon: IconName;
  items: readonly MenuItem[];
}

/** A button that drops down a list of actions. */
export function Menu({ label, icon, items }: Props) {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const [isOpen, setOpen] = useState(false);
  const entries = () => [...(list.current?.querySelectorAll<HTMLElement>(":enabled") ?? [])];
  const onToggle = ({ newState }: ToggleEvent) => {
    setOpen(newState === "open");
    if (newState !== "open" || !list.current || !button.current) return;
    place(list.current, button.current, "end");
    entries()[0]?.focus();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Tab") list.current?.hidePopover();
    const all = entries();
    const at = all.findIndex((entry) => entry.matches(":focus"));
    const next = { ArrowDown: (at + 1) % all.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    all.at(next)?.focus();
  };
  return (
    <>
      <button
        ref={button}
        type="button"
        class="button quiet"
        aria-haspopup="menu"
        aria-expanded={isOpen}
        popovertarget={id}
      >
        <Icon name={icon} />
        <span class="button-text">{label}</span>
      </button>
      <div
        ref={list}
        id={id}
        class={isOpen ? "menu placed" : "menu"}
        role="menu"
        aria-label={label}
        popover="auto"
        onToggle={onToggle}
        onKeyDown={onKeyDown}
      >
        {items.map((item) => (
          <button
            key={item.label}
            type="button"
            role="menuitem"
            disabled={item.disabled}
            onClick={() => {
              list.current?.hidePopover();
              item.run();
            }}
          >
            {item.label}
            {item.hint && <small>{item.hint}</small>}
          </button>
        ))}
      </div>
    </>
  );
}
