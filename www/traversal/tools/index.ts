import { computed } from "@preact/signals";
import { state, type ToolId } from "../state";
import type { Tool } from "../tool";
import { audit } from "./audit";
import { compare } from "./compare";
import { map } from "./map";
import { matrix } from "./matrix";
import { operators } from "./operators";
import { pair } from "./pair";
import { sources } from "./sources";
import { steps } from "./steps";

export const TOOLS: Record<ToolId, Tool> = {
  sources,
  pair,
  matrix,
  map,
  steps,
  operators,
  compare,
  audit,
};

export const tool = computed(() => TOOLS[state.get("tool")]);
