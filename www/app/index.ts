// What the page offers to its modes.

export { remark, report, runTask, type TaskControls } from "./activity";
export { bringBack, keepAside, setAside } from "./aside";
export { bodyName, fileStem, METHOD_NAMES, stateName } from "./describe";
export { isBare, isDark, isEmbedded, isPhone, isPresenting, sheet, showDialog } from "./display";
export { currentGesture } from "./gesture";
export type { Mode, OpenedFile, Stop } from "./mode";
export { useVisibleOutputs } from "./outputs";
export { isTyping } from "./shortcuts";
export { openExperiment, openWords, snapshot } from "./snapshot";
export { catalog, client, isSolving, isStale, sampledError, solved } from "./solver";
export {
  addDragTool,
  body,
  draw,
  drawBody,
  drawKey,
  drawLayer,
  drawnBody,
  drawVectors,
  lengthUnit,
  octree,
  stopAll,
  unitSymbol,
  view,
  viewStatus,
} from "./stage";
export { recall, remember } from "./storage";
export { edit, editSolver, experiment, modeId, setMode } from "./store";
export { numbers, oneOf, viewState, within } from "./view-state";
export { setWords, words } from "./words";
