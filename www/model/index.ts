export type * from "./catalog.ts";
export * from "./experiment.ts";
export type * from "./field.ts";
export type * from "./result.ts";
export * from "./tuning.ts";
