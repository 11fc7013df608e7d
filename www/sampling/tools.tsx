// The tools themselves, which `mode.tsx` loads once one is wanted.

import { drawnBody, isStale, type Stop, stopAll, view } from "../app";
import { look } from "../explore";
import type { Vec3 } from "../model";
import { bringIntoSight, facePlane, frame, hasLines, planeInUse } from "./frame";
import { LinesControls, PlaneControls, SliceControls } from "./panels/picture";
import { FileProbes, LineControls, ProbeValues, SingularPlaces } from "./panels/probes";
import { TensorTable, tensor } from "./panels/tensor";
import { drawPicture } from "./picture";
import { isFar, magnet, planeAxis, planeHeight, pointOf } from "./places";
import { drawProbes, filePoints } from "./probes";
import { settings, type Tool } from "./settings";
import "./sampling.css";

export { exports } from "./exports";
export { LinePlot } from "./panels/line-plot";

export const start = (): Stop => stopAll(drawPicture(), drawProbes(), tensor.start());

export const showPoints = () => bringIntoSight(filePoints.peek() ?? []);

/** Makes room for a tool that was just switched on. */
export function introduce(tool: Tool): void {
  // Arrows would be lost among the lines. They can be switched on again.
  if (tool === "lines") look.set({ arrowsM: false, arrowsH: false }, { undoable: false });
  const isOnlyPicture = settings.get("slice") !== settings.get("lines");
  // The camera does not chase a tool that is far from the body. The tool's panel offers a way back.
  const near = (...points: Vec3[]) => points.filter((point) => !point.some(isFar)).flat();
  if (tool === "probe") bringIntoSight(near(pointOf("point")));
  else if (tool === "line") bringIntoSight(near(pointOf("start"), pointOf("end")));
  else if (tool === "lines" && hasLines("space")) showFrame();
  else if (tool !== "tensor" && isOnlyPicture && !isFar(planeHeight(), planeAxis())) facePlane();
}

function showFrame(): void {
  const { min, max } = frame();
  view.flyTo(magnet.value.center, Math.max(...max.map((end, axis) => end - min[axis])) / 2);
}

export function Details() {
  if (!drawnBody.value) return null;
  const showsField = (["slice", "probe", "line"] as const).some((tool) => settings.get(tool));
  return (
    <div class={isStale.value ? "stack field-tools stale" : "stack field-tools"}>
      {settings.get("slice") && <SliceControls />}
      {settings.get("lines") && <LinesControls />}
      {(planeInUse() || settings.get("lines")) && <PlaneControls />}
      {settings.get("probe") && <ProbeValues />}
      {settings.get("line") && <LineControls />}
      {filePoints.value && <FileProbes />}
      {(showsField || filePoints.value) && <SingularPlaces />}
      {settings.get("tensor") && <TensorTable />}
    </div>
  );
}
