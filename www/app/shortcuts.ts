import { dialog, isPresenting, setPresenting, showDialog } from "./display";
import { holdsDraft } from "./gesture";
import { redo, undo } from "./store";

export const OPEN_INPUT = "open-files";

const chooseFiles = () => document.getElementById(OPEN_INPUT)?.click();

/** Whether a key is meant for a text box or a list, and not for the page. */
export function isTyping({ target }: KeyboardEvent): boolean {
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

export function watchShortcuts(): void {
  addEventListener("keydown", (event) => {
    const command = event.defaultPrevented || dialog.peek() ? undefined : commandFor(event);
    if (!command) return;
    event.preventDefault();
    command();
  });
}
