import { signal } from "@preact/signals";
import type { Color, Plane } from "../view";

/** How the body gives way to a picture of the field around it. */
export const backdrop = signal<{
  /** Takes the place of the View panel's cut. */
  readonly cut?: Plane | null;
  /** The body has no colours and no cut face of its own. */
  readonly isPlain?: boolean;
  readonly outline?: Color;
  readonly isVeiled?: boolean;
}>({});
