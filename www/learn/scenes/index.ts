import { octree, radius } from "./cells";
import { cost, plan } from "./cost";
import { errors } from "./errors";
import { growth, race } from "./growth";
import { dipole, hat } from "./hat";
import { local } from "./local";
import { mac, sources } from "./mac";
import { magnet } from "./magnet";
import { moments } from "./moments";
import { operators } from "./operators";
import { pairs } from "./pairs";
import { play } from "./play";
import { relax } from "./relax";
import type { Scene } from "./scene";
import { series } from "./series";
import { split } from "./split";
import { traversal } from "./traversal";
import { treeCode } from "./tree-code";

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
  play,
  moments,
  local,
  "tree-code": treeCode,
  race,
  errors,
  cost,
  plan,
  relax,
};
