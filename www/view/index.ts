export * from "./palette";
export type * from "./types";
export { View } from "./view";
