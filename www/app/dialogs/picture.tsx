import { signal } from "@preact/signals";
import { Button, download, Note, Segmented, VectorField } from "../../ui";
import type { Ground } from "../../view";
import { runTask } from "../activity";
import { fileStem } from "../describe";
import { showDialog } from "../display";
import { view } from "../drawing";
import { experiment } from "../store";

type Size = readonly [width: number, height: number];

const SMALLEST = 200;
const LARGEST = 8192;
const PRESETS = { Slide: [1920, 1080], Figure: [2400, 1800], Square: [1600, 1600] } as const;
const NAMES = Object.keys(PRESETS) as (keyof typeof PRESETS)[];

const GROUNDS = [
  ["white", "White"],
  ["transparent", "Transparent"],
  ["page", "Theme"],
] as const;

const size = signal<Size>(PRESETS.Slide);
const ground = signal<Ground>("white");

function setSize([width, height]: Size): void {
  const held = (side: number) => Math.min(LARGEST, Math.max(SMALLEST, Math.round(side)));
  size.value = [held(width), held(height)];
}

async function save(): Promise<void> {
  showDialog(null);
  await runTask("Drawing the picture", async () => {
    download(
      `${fileStem(experiment.peek())}.png`,
      await view.toPng(...size.peek(), ground.peek()),
      "image/png",
    );
  });
}

export function Picture() {
  return (
    <>
      <Segmented
        label="Format"
        bare
        value={NAMES.find((name) => String(PRESETS[name]) === String(size.value))}
        options={NAMES.map((name) => [name, name] as const)}
        onChange={(name) => setSize(PRESETS[name])}
      />
      <VectorField
        label="Size"
        unit="pixels"
        parts={["width", "height"]}
        value={size.value}
        step={100}
        onChange={setSize}
      />
      <Segmented
        label="Ground"
        value={ground.value}
        options={GROUNDS}
        onChange={(chosen) => {
          ground.value = chosen;
        }}
      />
      <Note>
        The picture has the legend, axes and scale bar. A side can have {SMALLEST} to {LARGEST}{" "}
        pixels.
      </Note>
      <div class="row">
        <Button label="Save PNG" icon="export" kind="primary" onClick={save} />
      </div>
    </>
  );
}
