import { type Mode, stopAll } from "../app";
import { enableBrush } from "./brush";
import { drawResult } from "./drawing";
import { drawForces, keepIntegrated } from "./integral";
import { Caption, Controls, Results, Tools } from "./layout";
import { drawSelection, isShowingSources } from "./selection";

export const mode: Mode = {
  Left: Controls,
  Right: Results,
  Dock: Caption,
  Tools,
  enter: () =>
    stopAll(
      drawResult(isShowingSources),
      drawForces(isShowingSources),
      keepIntegrated(),
      drawSelection(),
      enableBrush(),
    ),
};
