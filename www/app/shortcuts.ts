import { dialog, isPresenting, setPresenting, showDialog } from "./display";
import { holdsDraft } from "./gesture";
import type { Stop } from "./mode";
import { redo, undo } from "./store";

export const OPEN_INPUT = "open-files";

const chooseFiles = () => document.getElementById(OPEN_INPUT)?.click();

/** Whether a key is meant for a text box or a list, and not for the page. */
function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches("input[type=text], textarea, select");
}

function commandFor(event: KeyboardEvent): (() => void) | undefined {
  const key = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey) {
    if (key === "o") return chooseFiles;
    // Text that is not applied yet has the browser's own undo.
    if (holdsDraft(event)) return;
    if (key === "z") return event.shiftKey ? redo : undo;
    return key === "y" ? redo : undefined;
  }
  if (event.altKey || isTyping(event)) return;
  if (key === "?") return () => showDialog("help");
  if (key === "p") return () => setPresenting(!isPresenting.peek());
  return key === "escape" && isPresenting.peek() ? () => setPresenting(false) : undefined;
}

type Keymap = (event: KeyboardEvent) => (() => void) | undefined;

function watch(keymap: Keymap): Stop {
  const listener = (event: KeyboardEvent) => {
    const command = event.defaultPrevented || dialog.peek() ? undefined : keymap(event);
    if (!command) return;
    event.preventDefault();
    command();
  };
  addEventListener("keydown", listener);
  return () => removeEventListener("keydown", listener);
}

export const watchShortcuts = () => watch(commandFor);

/** A mode's own keys, which give way to dialogs and text boxes. */
export const watchKeys = (keymap: Keymap) =>
  watch((event) => (isTyping(event) ? undefined : keymap(event)));
