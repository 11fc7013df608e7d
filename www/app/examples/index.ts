import type { Experiment } from "../../model";
import horseshoe from "./horseshoe.msh.gz";

export interface Example {
  readonly title: string;
  /** What to look for. */
  readonly about: string;
  readonly words: string;
  /** A mesh to open in place of a shape. */
  readonly file?: { readonly name: string; readonly path: string };
  readonly view: Experiment["view"];
}

/** The magnetizations of the examples that have been shown, as JSON. */
export const exampleStates = new Set<string>();

export const OPENING_EXAMPLE: Example = {
  title: "Flower in a cube",
  about: "m fans out towards the poles, which carry the potential.",
  words: "shape=box:100,100,100&resolution=12&m=flower",
  view: {},
};

/** `pictures.webp` has a tile for each, in this order: `xtask/js/pictures.js` redraws it. */
export const EXAMPLES: readonly Example[] = [
  OPENING_EXAMPLE,
  {
    title: "Uniform sphere",
    about: "Flat, evenly spaced isosurfaces: inside, H is −M/3 everywhere.",
    words: "shape=sphere:100&resolution=15&m=uniform:0,0,1",
    view: { explore: { isosurfaces: 11, arrowsM: false }, camera: { zoom: 0.9 } },
  },
  {
    title: "Vortex in a disk",
    about: "The flux closes on itself. Only the core leaves a potential.",
    words: "shape=disk:100,20&resolution=27&m=vortex:0.08",
    view: { camera: { elevation: 42 } },
  },
  {
    title: "Horseshoe",
    about: "A Gmsh file with two regions and its own magnetization.",
    words: "",
    file: { name: "horseshoe.msh.gz", path: horseshoe },
    view: { camera: { azimuth: -68, elevation: 20 } },
  },
  {
    title: "Skyrmion",
    about: "In a thin film, coloured by the direction of m.",
    words: "shape=film:200,200,10&resolution=33&m=skyrmion",
    view: { explore: { colour: "m", arrowCount: 1000 }, camera: { elevation: 50 } },
  },
  {
    title: "Néel wall",
    about: "Cut open: the wall is charged, and a Bloch wall would not be.",
    words: "shape=box:120,60,60&resolution=23&m=neel",
    view: { explore: { cut: "y" }, camera: { azimuth: -72, zoom: 1.15 } },
  },
  {
    title: "Halbach ring",
    about: "The poles lie on the inner wall, so the field is in the hole.",
    words: "shape=ring:100,50,30&resolution=23&m=halbach",
    view: { camera: { elevation: 48 } },
  },
  {
    title: "Two magnets",
    about: "North faces north across the gap. Each region has its own state.",
    words: "shape=pair&resolution=10&m=uniform:1,0,0&m=right=uniform:-1,0,0",
    view: { camera: { azimuth: -68 } },
  },
  {
    title: "Field at a corner",
    about: "The strength of H on an L, which peaks at its charged edges.",
    words: "shape=l&resolution=26&m=uniform:0.7,0.7,0",
    view: { explore: { colour: "h", arrowsM: false, arrowsH: true }, camera: { elevation: 45 } },
  },
  {
    title: "A deep octree",
    about: "A graded mesh makes a tree that is deep in one corner.",
    words: "shape=graded&resolution=18&m=uniform:0,0,1",
    view: { explore: { octree: true, level: null, arrowsM: false, contours: false } },
  },
  {
    title: "Near and far",
    about: "What one vertex sums one by one, and what reaches it in groups.",
    words: "shape=film:200,200,10&resolution=33&m=uniform:1,0,0",
    view: { explore: { selection: [2618, 3267] }, camera: { elevation: 50 } },
  },
  {
    title: "Atoms",
    about: "A hedgehog on an fcc lattice, summed as point dipoles.",
    words: "shape=sphere:3&lattice=fcc&resolution=9&m=hedgehog",
    view: { explore: { colour: "m", arrowsM: false }, camera: { zoom: 0.85 } },
  },
];
