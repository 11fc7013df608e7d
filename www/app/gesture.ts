// A gesture lasts from the press of a pointer or key to its release. The history makes one step of
// all the edits in it, so no slider or brush has to say where its drag begins and ends.

let current: symbol | undefined;

export const currentGesture = () => current;

/** Whether an event happened in a box whose text is not applied yet. */
export const holdsDraft = ({ target }: Event) =>
  target instanceof Element && target.matches("[data-draft=true]");

export function watchGestures(): void {
  const begin = () => {
    current = Symbol("gesture");
  };
  const end = () => {
    current = undefined;
  };
  addEventListener("pointerdown", begin, true);
  addEventListener("keydown", (event) => event.repeat || begin(), true);
  for (const name of ["pointerup", "pointercancel", "keyup", "blur"]) addEventListener(name, end);
  // A box applies its number as it loses the focus, which is within the press on the next control.
  addEventListener("focusout", (event) => current && holdsDraft(event) && begin());
}
