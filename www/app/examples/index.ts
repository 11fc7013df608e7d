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

export const TWO_DISKS: Example = {
  title: "Two disk magnets",
  about: "Parts of 20 mm with a gap between them: move one, or plot the force.",
  words: "part=lower=disk:20,5&part=upper=disk:20,5&gap=upper=z:10&resolution=15&unit=mm",
  view: { camera: { elevation: 16 } },
};

/** `pictures.webp` has a tile for each, in this order: `xtask/js/pictures.js` redraws it. */
export const EXAMPLES: readonly Example[] = [
  OPENING_EXAMPLE,
  {
    title: "A vortex forms",
    about: "Press Relax or Play: the uniform disk curls up to hide its poles.",
    words: "shape=disk:90,30&resolution=27&m=along:0,0,1&material=permalloy&alpha=0.3",
    view: { explore: { colour: "m" }, camera: { elevation: 48 } },
  },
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
  TWO_DISKS,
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
    title: "Standard problem 3",
    about: "Press Relax. At this size a cube's flower and vortex cost the same.",
    words:
      "shape=box:48.2,48.2,48.2&resolution=16&m=formula:7,z,-y&normalize=1&material=permalloy&anisotropy=40212:0,0,1",
    view: { explore: { colour: "m" } },
  },
  {
    title: "Standard problem 4",
    about: "Press Play: a field against m reverses a film within 200 ps.",
    words:
      "shape=box:500,125,3&resolution=101&m=along:1,0.25,0.1&material=permalloy&alpha=0.02&field=-0.0246,0.0043,0",
    view: {
      explore: { colour: "m" },
      simulate: { relaxFirst: true },
      camera: { azimuth: -90, elevation: 62, zoom: 1.4 },
    },
  },
  {
    title: "A skyrmion settles",
    about: "Press Relax: DMI and anisotropy agree on a radius of 22 nm.",
    words:
      "shape=disk:100,2&resolution=51&m=skyrmion:0.1,0.04&ms=5.8e5&exchange=1.3e-11&anisotropy=4e5:0,0,1&dmi=3e-3&demag=0&alpha=0.3",
    view: { explore: { colour: "m", arrowCount: 1000 }, camera: { elevation: 50 } },
  },
  {
    title: "A magnetite grain",
    about: "Press Loop: the grain remembers the field that it has seen.",
    words: "shape=box:70,50,50&resolution=10&m=along:1,0,0&material=magnetite",
    view: { explore: { colour: "m" }, simulate: { field: [80, 16, 8], steps: 40 } },
  },
  {
    title: "Atoms",
    about: "A hedgehog on an fcc lattice, summed as point dipoles.",
    words: "shape=sphere:3&lattice=fcc&resolution=9&m=hedgehog",
    view: { explore: { colour: "m", arrowsM: false }, camera: { zoom: 0.85 } },
  },
];
