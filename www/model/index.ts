export * from "./experiment.ts";
export * from "./generated.ts";
export type * from "./result.ts";
export * from "./tuning.ts";
