import { effect, untracked } from "@preact/signals";
import { type Mode, type Stop, stopAll, view, watchKeys } from "../app";
import { askAll } from "./answer";
import { flyBack } from "./camera";
import { drawScene } from "./drawing";
import { exportTrace, showTrace } from "./files";
import { Controls, Dock, Results } from "./layout";
import { followSettings, openTrace, shown } from "./shown";
import { tool } from "./tools";
import { measurePinned, pinned } from "./tools/compare";
import { pickedVertex } from "./tools/reach";
import "./traversal.css";

function commandFor(event: KeyboardEvent): (() => void) | undefined {
  const isModified = event.metaKey || (event.ctrlKey && !event.altKey);
  return isModified ? undefined : tool.peek().keys?.[event.key.toLowerCase()];
}

function runOpenTool(): Stop {
  return effect(() => {
    const { enter } = tool.value;
    return enter && untracked(enter);
  });
}

export const mode: Mode = {
  Left: Controls,
  Right: Results,
  Dock,
  enter: () =>
    stopAll(
      followSettings(),
      askAll(),
      drawScene(),
      measurePinned(),
      runOpenTool(),
      watchKeys(commandFor),
      flyBack,
      view.on("click", (pick) => {
        const vertex = pickedVertex(pick);
        if (vertex !== undefined && shown.peek()) tool.peek().click?.(vertex, pick.shiftKey);
      }),
    ),
  exports: () => [
    {
      label: "Trace as JSON",
      hint: "The tree and every near and far pair",
      disabled: !shown.value,
      run: exportTrace,
    },
  ],
  open: (file) => (file.kind === "trace" ? showTrace(file.name, file.bytes) : undefined),
  reopen: (file) => (file.kind === "trace" ? openTrace(file.name, file.bytes) : undefined),
  missingFromLinks() {
    const [file, pin] = [shown.value?.file, pinned.value];
    const missing = [
      file && `the trace ${file}`,
      pin && (pin.file ? `the pinned trace ${pin.file}` : "the pinned settings"),
    ];
    return missing.flatMap((what) => what || []);
  },
};
