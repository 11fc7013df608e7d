// The parts of Explore that other modes can use.

export { backdrop } from "./backdrop";
export { drawCut } from "./drawing";
export { look } from "./look";
export { fieldUnit } from "./paint";
export { MagnetizationPanel } from "./panels/magnetization";
export { MeshPanel } from "./panels/mesh";
export {
  LeafSlider,
  METHODS,
  OrderSlider,
  RuleChoice,
  SolverPanel,
  ThetaSlider,
} from "./panels/solver";
export { VectorTable } from "./panels/vector-table";
export { CutControls, FieldUnitChoice, onFieldUnit } from "./panels/view";
export { vectorAt } from "./vectors";
