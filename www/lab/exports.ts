import { client, report } from "../app";
import type { Chart } from "../model";
import { download, format, type MenuItem } from "../ui";
import { cssColor } from "../view";
import { record, visibleChart } from "./chosen";
import { hasPoints } from "./figure";
import { colourOf, dashesOf, sample, widthOf } from "./marks";
import { BASE_TEXT_SIZE, font, plot } from "./plot";
import type { StudyRecord } from "./runner";

const [WIDTH, PLOT_HEIGHT, TEXT_SIZE] = [1600, 900, 24];
const [MARGIN, LINE] = [2 * TEXT_SIZE, 1.6 * TEXT_SIZE];

async function saveCsv({ study, own, results }: StudyRecord): Promise<void> {
  const args = { study, rows: results.rows };
  const text = await client.request("study_csv", args, { experiment: own });
  download(`${study.name}-study.csv`, text, "text/csv");
}

/** Dark on white whatever the page's theme, with the title and the legend. */
async function picture(chart: Chart): Promise<Blob> {
  const size = { width: WIDTH - 2 * MARGIN, height: PLOT_HEIGHT };
  const look = { ...size, theme: "light", textSize: TEXT_SIZE } as const;
  const drawn = plot(document.createElement("div"), chart, look);
  // uPlot draws in a microtask.
  await new Promise((resolve) => setTimeout(resolve));

  const legendTop = MARGIN + LINE + PLOT_HEIGHT + LINE / 2;
  const rows = Math.ceil(chart.curves.length / 2);
  const canvas = new OffscreenCanvas(WIDTH, Math.ceil(legendTop + rows * LINE + MARGIN / 2));
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot draw the picture. Export the CSV instead.");
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(drawn.ctx.canvas, MARGIN, MARGIN + LINE, size.width, size.height);
  drawn.destroy();
  pen.textBaseline = "middle";
  pen.fillStyle = cssColor("ink", "light");
  pen.font = font(1.25 * TEXT_SIZE, 600);
  pen.fillText(chart.title, MARGIN, MARGIN, size.width);

  const zoom = TEXT_SIZE / BASE_TEXT_SIZE;
  pen.font = font(BASE_TEXT_SIZE);
  for (const [index, curve] of chart.curves.entries()) {
    const left = MARGIN + (index < rows ? 0 : size.width / 2);
    pen.setTransform(zoom, 0, 0, zoom, left, legendTop + (index % rows) * LINE);
    pen.fillStyle = pen.strokeStyle = colourOf(curve, "light");
    pen.lineWidth = widthOf(curve);
    pen.setLineDash(dashesOf(curve, 1));
    pen.stroke(new Path2D(sample(curve).stroke));
    pen.fill(new Path2D(sample(curve).fill));
    pen.fillStyle = cssColor("ink", "light");
    const slope = curve.slope === null ? "" : `: slope ${format.fixed(curve.slope, 2)}`;
    pen.fillText(curve.label + slope, 40, 10, size.width / 2 / zoom - 48);
  }
  return canvas.convertToBlob();
}

async function savePicture({ study }: StudyRecord, chart: Chart): Promise<void> {
  const name = chart.name.toLowerCase().replace(/\W+/g, "-");
  download(`${study.name}-study-${name}.png`, await picture(chart), "image/png");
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
    {
      label: "Plot as PNG",
      hint: "With its title and legend",
      disabled: !hasPoints(chart),
      run: () => savePicture(shown, chart).catch(report),
    },
  ];
}
