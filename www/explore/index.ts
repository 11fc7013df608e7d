// The parts of Explore that other modes can use.

export { backdrop } from "./backdrop";
export { enableBrush } from "./brush";
export { drawCut, drawResult } from "./drawing";
export { look } from "./look";
export { fieldUnit } from "./paint";
export { MagnetizationPanel } from "./panels/magnetization";
export { MeshPanel } from "./panels/mesh";
export { ResultPanel } from "./panels/result";
export { SelectionPanel } from "./panels/selection";
export { LeafSlider, OrderSlider, RuleChoice, SolverPanel, ThetaSlider } from "./panels/solver";
export { VectorTable } from "./panels/vector-table";
export { CutControls, FieldUnitChoice, ViewPanel } from "./panels/view";
export { drawSelection, select, selectedVertex } from "./selection";
export { vectorAt } from "./vectors";
