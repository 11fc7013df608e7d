import { fieldUnit } from "../explore";
import type { FieldVector } from "../model";

/** How a quantity is shown: its symbol, its unit, and what to multiply its SI value by. */
export function shownAs(quantity: "u" | FieldVector): ReturnType<typeof fieldUnit> {
  if (quantity === "h") return fieldUnit();
  return quantity === "u"
    ? { symbol: "u", unit: "A", factor: 1 }
    : { symbol: "B", unit: "mT", factor: 1000 };
}
