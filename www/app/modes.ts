import type { ModeEntry } from "./mode";

/** The modes, in the order of their tabs. */
export const MODES: readonly ModeEntry[] = [
  {
    id: "learn",
    label: "Learn",
    load: () => import("../learn/mode"),
    opens: "lesson",
    words: ["lesson", "step", "path"],
  },
  { id: "explore", label: "Explore", load: () => import("../explore/mode") },
  { id: "explore", load: () => import("../simulate/mode") },
  { id: "explore", load: () => import("../sweep/mode") },
  { id: "explore", load: () => import("../sampling/mode"), opens: "probes" },
  { id: "traversal", label: "Traversal", load: () => import("../traversal/mode"), opens: "trace" },
  { id: "lab", label: "Lab", load: () => import("../lab/mode"), words: ["study"] },
];
