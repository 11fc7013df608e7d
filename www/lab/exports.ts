import { client, report } from "../app";
import type { Chart } from "../model";
import { savePlot } from "../plot";
import { download, format, type MenuItem } from "../ui";
import { record, visibleChart } from "./chosen";
import { plotOf } from "./plot";
import type { StudyRecord } from "./runner";

async function saveCsv({ study, own, results }: StudyRecord): Promise<void> {
  const args = { study, rows: results.rows };
  const text = await client.request("study_csv", args, { experiment: own });
  download(`${study.name}-study.csv`, text, "text/csv");
}

function savePicture({ study }: StudyRecord, chart: Chart, kind: "PNG" | "SVG"): Promise<void> {
  const stem = `${study.name}-study-${chart.name.toLowerCase().replace(/\W+/g, "-")}`;
  const plot = plotOf(chart);
  const curves = plot.curves.map((curve, index) => {
    const { label, slope } = chart.curves[index];
    return slope === null
      ? curve
      : { ...curve, label: `${label}: slope ${format.fixed(slope, 2)}` };
  });
  return savePlot(stem, { ...plot, curves }, kind);
}

/** There is nothing to export until the study on show has begun. */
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
      disabled: chart.curves.every(({ points }) => points.length === 0),
      run: () => savePicture(shown, chart, kind).catch(report),
    })),
  ];
}
