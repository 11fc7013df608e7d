// What the page offers to its modes.

export {
  delay,
  follow,
  report,
  runTask,
  type TaskControls,
  userTasks,
} from "./activity";
export { isOpeningExample } from "./address";
export { attach, detach } from "./attachments";
export { bodyName, fileStem, METHOD_NAMES, stateName } from "./describe";
export { isBare, isDark, isEmbedded, isPhone, isPresenting, sheet, shownTheme } from "./display";
export {
  addDragTool,
  body,
  draw,
  drawBody,
  drawKey,
  drawLayer,
  drawLayers,
  drawnBody,
  drawPaint,
  drawStyle,
  drawVectors,
  lengthUnit,
  octree,
  stopAll,
  unitSymbol,
  view,
} from "./drawing";
export { edit, editSolver } from "./edit";
export { TWO_DISKS } from "./examples";
export { openStateFile } from "./files";
export { currentGesture } from "./gesture";
export { editEarlier } from "./late-edit";
export type { Mode, Stop } from "./mode";
export { useVisibleOutputs } from "./outputs";
export { watchKeys } from "./shortcuts";
export {
  openExperiment,
  openWords,
  returnFromLesson,
  showLessonExperiment,
  stayWithLessonExperiment,
} from "./snapshot";
export { catalog, client, isSolving, isStale, sampledError, solved, untilSolved } from "./solver";
export { recall, remember } from "./storage";
export { adopt, experiment, setMode, type Version, version } from "./store";
export { lastThroughReload } from "./tab";
export { numbers, oneOf, viewState, within } from "./view-state";
export { setWords, words } from "./words";
