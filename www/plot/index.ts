export { CaptionedPlot } from "./captioned";
export * from "./description";
export { DockPlot } from "./dock";
export { Legend } from "./legend";
export type { Hit } from "./pick";
export { savePlot } from "./save";
export { prefixed } from "./scale";
export { PlotView } from "./view";
