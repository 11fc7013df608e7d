// Time against N on logarithmic axes, as an SVG file that reads on light and dark pages.

export interface Series {
  label: string;
  color: string;
  dashed: boolean;
  /** Vertices and seconds. */
  points: [number, number][];
}

const [LEFT, RIGHT, TOP, BOTTOM] = [70, 560, 20, 350];

export function plot(series: Series[]): string {
  const x = (n: number) => Math.round(LEFT + ((RIGHT - LEFT) * (Math.log10(n) - 3)) / 2.7);
  const y = (s: number) => Math.round(BOTTOM - ((BOTTOM - TOP) * (Math.log10(s) + 3.5)) / 6);
  const text = (left: number, top: number, anchor: string, words: string) =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}" fill="#222">${words}</text>`;
  const rule = (path: string) => `<path d="${path}" stroke="#ddd"/>`;
  const times = ["1 ms", "10 ms", "0.1 s", "1 s", "10 s", "100 s"].flatMap((label, at) => [
    rule(`M${LEFT} ${y(10 ** (at - 3))}H${RIGHT}`),
    text(LEFT - 8, y(10 ** (at - 3)) + 5, "end", label),
  ]);
  const sizes = [1e3, 1e4, 1e5].flatMap((n) => [
    rule(`M${x(n)} ${TOP}V${BOTTOM}`),
    text(x(n), BOTTOM + 20, "middle", n.toLocaleString("en")),
  ]);
  const curves = series.flatMap(({ label, color, dashed, points }, at) => {
    const line = (path: string) =>
      `<path d="${path}" fill="none" stroke="${color}" stroke-width="2"${dashed ? ' stroke-dasharray="6 4"' : ""}/>`;
    return [
      line(`M${points.map(([n, s]) => `${x(n)} ${y(s)}`).join("L")}`),
      ...points.map(([n, s]) => `<circle cx="${x(n)}" cy="${y(s)}" r="3.5" fill="${color}"/>`),
      line(`M${RIGHT + 20} ${TOP + 15 + 24 * at}h30`),
      text(RIGHT + 58, TOP + 20 + 24 * at, "start", label),
    ];
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 400" font-family="sans-serif" font-size="14" role="img">',
    "<title>Time against the number of vertices</title>",
    '<rect width="800" height="400" fill="#fff"/>',
    ...times,
    ...sizes,
    text((LEFT + RIGHT) / 2, BOTTOM + 42, "middle", "Vertices of the cube"),
    ...curves,
    "</svg>\n",
  ].join("\n");
}
