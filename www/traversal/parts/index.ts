// Pieces of the Traversal mode that read no state, for lessons too.

export * from "./cells";
export { ErrorPlot } from "./error-plot";
export { css, Inequality } from "./inequality";
export * from "./layers";
export { Coefficients, Links, OPERATOR_NOTES } from "./operators";
export { Pseudocode, Stack } from "./stepper";
