const MARGIN = 8;

/** Puts an open popover under its anchor, or above it where there is no room, inside the window. */
export function place(popover: HTMLElement, anchor: Element, align: "start" | "end"): void {
  const around = anchor.getBoundingClientRect();
  const { width, height } = popover.getBoundingClientRect();
  const left = align === "start" ? around.left : around.right - width;
  const fitsBelow = around.bottom + height + 2 * MARGIN <= innerHeight;
  const top = fitsBelow ? around.bottom + MARGIN : around.top - height - MARGIN;
  popover.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN))}px`;
  popover.style.top = `${Math.max(MARGIN, top)}px`;
}
