import { client, report } from "../app";
import { plotAsSvg, type SvgAxis } from "../app/plot-svg";
import type { Chart } from "../model";
import { download, format, type MenuItem } from "../ui";
import { floorOf, placed, rangeOf, ticksOf, tickText, titleOf } from "./axes";
import { record, visibleChart } from "./chosen";
import { hasPoints } from "./figure";
import { colourOf, dashesOf, trace, widthOf } from "./marks";
import type { StudyRecord } from "./runner";

const PNG_WIDTH = 1600;

async function saveCsv({ study, own, results }: StudyRecord): Promise<void> {
  const args = { study, rows: results.rows };
  const text = await client.request("study_csv", args, { experiment: own });
  download(`${study.name}-study.csv`, text, "text/csv");
}

function asSvg(chart: Chart): string {
  const [points, floor] = [placed(chart), floorOf(chart)];
  const axis = (side: "x" | "y"): SvgAxis => {
    const [of, least] = [chart[side], side === "y" ? floor : null];
    const range = rangeOf(
      of,
      points.flat().map((point) => point[side]),
    );
    const ticks = ticksOf(of, range, 8).filter((tick) => tick >= (least ?? -Infinity));
    const text = (tick: number) => (tick === least ? "exact" : tickText(of, tick));
    return {
      title: titleOf(of),
      range,
      log: of.log,
      ticks: ticks.map((tick) => [tick, text(tick)]),
    };
  };
  return plotAsSvg(
    chart.title,
    axis("x"),
    axis("y"),
    chart.curves.map((curve, index) => ({
      label: curve.label + (curve.slope === null ? "" : `: slope ${format.fixed(curve.slope, 2)}`),
      colour: colourOf(curve, "light"),
      width: widthOf(curve),
      dash: dashesOf(curve, 1),
      points: points[index].map(({ x, y }) => [x, y]),
      paths: (places) => trace(curve, places, 1),
    })),
  );
}

async function asPng(source: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(
    PNG_WIDTH,
    Math.round((PNG_WIDTH * image.height) / image.width),
  );
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

async function savePicture(
  { study }: StudyRecord,
  chart: Chart,
  kind: "PNG" | "SVG",
): Promise<void> {
  const stem = `${study.name}-study-${chart.name.toLowerCase().replace(/\W+/g, "-")}`;
  if (kind === "SVG") download(`${stem}.svg`, asSvg(chart), "image/svg+xml");
  else download(`${stem}.png`, await asPng(asSvg(chart)), "image/png");
}

/** Nothing until the study on show has begun. */
export function studyExports(): MenuItem[] {
  const [shown, chart] = [record.value, visibleChart.value];
  if (!shown || !chart) return [];
  return [
    {
      label: "Study as CSV",
      hint: "A row for each run so far",
      disabled: shown.results.rows.length === 0,
      run: () => saveCsv(shown).catch(report),
    },
    ...(["SVG", "PNG"] as const).map((kind) => ({
      label: `Plot as ${kind}`,
      hint: "With its title and legend",
      disabled: !hasPoints(chart),
      run: () => savePicture(shown, chart, kind).catch(report),
    })),
  ];
}
