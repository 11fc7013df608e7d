import { client, experiment, fileStem, runTask, type TaskControls } from "../app";
import { download, type MenuItem } from "../ui";
import { rectangle } from "./frame";
import { FINE_SAMPLES } from "./picture";
import { filePoints, lineProbe } from "./probes";
import { settings } from "./settings";

const save = (name: string, bytes: (controls: TaskControls) => Promise<BlobPart>) =>
  runTask("Exporting", async (controls) => {
    download(`${fileStem(experiment.peek())}-${name}.csv`, await bytes(controls), "text/csv");
  });

const saveSlice = () =>
  save("slice", (controls) => client.request("export_slice", rectangle(FINE_SAMPLES), controls));

export function saveLine(): void {
  const points = lineProbe.answer.peek()?.points;
  if (points) void save("line", (controls) => client.request("export_samples", points, controls));
}

export function saveProbes(): void {
  const points = filePoints.peek();
  if (points) void save("probes", (controls) => client.request("export_probes", points, controls));
}

export function exports(): MenuItem[] {
  const hint = "u, H and B at each sample, in SI units";
  const items = [
    settings.get("slice") && { label: "Slice as CSV", hint, run: saveSlice },
    lineProbe.answer.value && { label: "Line probe as CSV", hint, run: saveLine },
    filePoints.value && { label: "Probes as CSV", hint: "m, u, H and B at each", run: saveProbes },
  ];
  return items.flatMap((item) => item || []);
}
