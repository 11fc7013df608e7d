export * from "./palette";
export { DEFAULT_CAMERA } from "./rig";
export { type Scale, scaleOf } from "./scale";
export type * from "./types";
export { View } from "./view";
