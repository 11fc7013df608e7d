import type { Experiment } from "../model";

export interface Example {
  readonly title: string;
  /** What to look for. */
  readonly about: string;
  readonly words: string;
  readonly view: Experiment["view"];
}

export const OPENING_EXAMPLE: Example = {
  title: "Flower in a cube",
  about: "Poles on the top and bottom faces, and the octree that sorts the vertices.",
  words: "shape=box:100,100,100&resolution=13&m=flower",
  view: {},
};

export const EXAMPLES: readonly Example[] = [OPENING_EXAMPLE];
