// The parts of Explore that other modes can use.

export { backdrop } from "./backdrop";
export { drawCut } from "./drawing";
export { live } from "./live";
export { look } from "./look";
export { loop, micromagnetics } from "./micromagnetics";
export { fieldUnit } from "./paint";
export { Notices } from "./panels/facts";
export { MagnetizationPanel } from "./panels/magnetization";
export { MeshPanel } from "./panels/mesh";
export {
  FmmControls,
  METHODS,
  SettingControl,
  SolverPanel,
} from "./panels/solver";
export { VectorTable } from "./panels/vector-table";
export { CutControls, FieldUnitChoice, onFieldUnit } from "./panels/view";
export { perVector, sidesOf, vectorAt } from "./vectors";
