import { octree, radius } from "./cells";
import { growth } from "./growth";
import { dipole, hat } from "./hat";
import { mac, sources } from "./mac";
import { magnet } from "./magnet";
import { operators } from "./operators";
import { pairs } from "./pairs";
import type { Scene } from "./scene";
import { series } from "./series";
import { split } from "./split";
import { traversal } from "./traversal";

/** By the names that lesson files use. docs/lessons.md lists their settings and values. */
export const SCENES: Readonly<Record<string, Scene>> = {
  magnet,
  hat,
  dipole,
  split,
  pairs,
  series,
  octree,
  radius,
  mac,
  sources,
  traversal,
  operators,
  growth,
};
