// Prints Markdown tables, and keeps count of the targets.

export const number = (value: number) =>
  value >= 100 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(3)));
export const error = (value: number) => value.toExponential(1);
export const time = (seconds: number) =>
  seconds < 1 ? `${number(seconds * 1000)} ms` : `${number(seconds)} s`;

export const missed: string[] = [];

export function table(title: string, head: string[], rows: string[][]): void {
  const all = [head, head.map(() => "---"), ...rows];
  console.log(`\n### ${title}\n\n${all.map((row) => `| ${row.join(" | ")} |`).join("\n")}`);
}

type Show = (value: number) => string;

function judged(what: string, holds: boolean, shown: string, target: string): string[] {
  if (!holds) missed.push(what);
  return [what, shown, target, holds ? "met" : "MISSED"];
}

export const atLeast = (what: string, value: number, floor: number, show: Show = number) =>
  judged(what, value >= floor, show(value), `at least ${show(floor)}`);

export const atMost = (what: string, value: number, limit: number, show: Show = number) =>
  judged(what, value <= limit, show(value), `at most ${show(limit)}`);

export function targets(rows: string[][]): void {
  table("Targets", ["", "Measured", "Target", ""], rows);
}
