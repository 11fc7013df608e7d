export { DEFAULT_CAMERA } from "./orbit";
export * from "./palette";
export { type Scale, scaleOf } from "./scale";
export type * from "./types";
export { View } from "./view";
