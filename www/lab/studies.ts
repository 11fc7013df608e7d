// What the Lab offers, and how far the user wants it to go.

import { computed } from "@preact/signals";
import { oneOf, viewState, words } from "../app";
import type { StudyName } from "../model";
import { format, type Option } from "../ui";

export interface Entry {
  readonly label: string;
  /** What is plotted, in a few words. */
  readonly about: string;
  /** What the paper says, and this study tests. */
  readonly claim: string;
  /** Who says so, if it is not the paper. Such a study has its own bodies. */
  readonly source?: string;
}

export const STUDIES: Readonly<Record<StudyName, Entry>> = {
  time: {
    label: "Time",
    about: "Each solver against the size",
    claim:
      "The time is linear in the number of vertices, and at 10,000 the FMM is about three times faster than FEM/BEM.",
  },
  energy: {
    label: "Energy error",
    about: "A cube against its exact energy",
    claim:
      "On fine meshes a cube's energy is within 10⁻³ µ₀ Ms² V at order 4, and 3 × 10⁻⁴ at order 6. A direct H would do better.",
  },
  threads: {
    label: "Threads",
    about: "Speed-up on this machine",
    claim: "The speed-up is nearly ideal, so the method is bound by computation, not by memory.",
  },
  storage: {
    label: "Storage",
    about: "Against the size and the order",
    claim: "Storage is linear in the number of vertices, and cubic in the order.",
  },
  tradeoff: {
    label: "Trade-off",
    about: "Theta and order on your own mesh",
    claim:
      "The error falls as theta to the power of the order plus one, and tuning the two buys a little speed.",
  },
  problem3: {
    label: "Standard problem 3",
    about: "Flower against vortex in a cube",
    source: "NIST's muMAG group",
    claim: "The two states have the same energy in a cube whose edge is 8.47 exchange lengths.",
  },
  problem4: {
    label: "Standard problem 4",
    about: "A film reverses",
    source: "NIST's muMAG group",
    claim: "The film's mean mx first crosses 0 after 138.5 ps in field 1, and 136.9 ps in field 2.",
  },
  macrospin: {
    label: "Macrospin",
    about: "Switching and precession",
    source: "Theory",
    claim:
      "A single domain switches on Stoner and Wohlfarth's astroid, and spirals in towards a field.",
  },
  dmi: {
    label: "DMI",
    about: "An edge and a skyrmion",
    source: "Rohart and Thiaville's model",
    claim:
      "m tilts by 41° at this film's edge, and a skyrmion in this disk has a radius of 22.0 nm.",
  },
};

export type Choice = StudyName | "compare";
export const CHOICES = [...Object.keys(STUDIES), "compare"] as readonly Choice[];

export const entryOf = (name: Choice) =>
  name === "compare" ? { label: "Compare", about: "Two solvers on your own mesh" } : STUDIES[name];

/** What is on show: `?study=`. */
export const shown = computed(() => CHOICES.find((name) => name === words.value.study) ?? "time");

export const SIZES = [9, 11, 17, 22, 36, 47, 71].map(
  (edge): Option<number> => [edge ** 3, `Up to ${format.count(edge ** 3)} vertices`],
);

export const THETAS = [0.8, 0.5, 0.3].map((theta): Option<number> => [theta, `Down to θ ${theta}`]);

const among = (options: readonly Option<number>[]) => oneOf(...options.map(([value]) => value));

export const reach = viewState(
  "lab",
  { vertices: 22 ** 3, theta: 0.5 },
  { vertices: among(SIZES), theta: among(THETAS) },
);
