export { DEFAULT_CAMERA } from "./orbit";
export { svg } from "./overlays/svg";
export * from "./palette";
export { roundValues, type Scale, scaleOf } from "./scale";
export type * from "./types";
export { View } from "./view";
