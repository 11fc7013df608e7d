// One colour keeps one meaning in 3D, plots and text. Magenta, amber and blue differ in lightness
// as well as hue, so they stay apart under every common colour blindness.

export type Theme = "light" | "dark";
/** A theme, or the light one on another ground, for pictures that leave the page. */
export type Scheme = Theme | "#ffffff" | "#000000";

const ROLES = {
  target: { light: "#c2186b", dark: "#ff5fa8" },
  near: { light: "#e89400", dark: "#ffbb33" },
  far: { light: "#1c7fd0", dark: "#4fb0ff" },
  split: { light: "#66707f", dark: "#a3adbd" },
  /** A fault, or a series that need not converge. */
  alert: { light: "#c4280c", dark: "#ff6e4f" },
  ink: { light: "#1b2230", dark: "#e9edf4" },
  muted: { light: "#596375", dark: "#9ca7b8" },
  /** The body where it shows no quantity. */
  body: { light: "#d5dae2", dark: "#707b8d" },
  background: { light: "#f3f5f8", dark: "#12161d" },
} as const;

/** Far cells by level, from the coarsest to the finest. */
const FAR_RAMP = {
  light: ["#27348b", "#1c7fd0", "#62d0dc"],
  dark: ["#5560e0", "#4fb0ff", "#b0f2ee"],
} as const;

export type Role = keyof typeof ROLES;
export type Rgb = [number, number, number];

/** A role, a place from 0 to 1 on the far ramp, or "#rrggbb". The first two follow the theme. */
export type Color = Role | `far:${number}` | `#${string}`;

/** The colour of far cells at `level`, among the levels from `coarsest` to `finest`. */
export function farColor(level: number, coarsest: number, finest: number): Color {
  return finest > coarsest ? `far:${(level - coarsest) / (finest - coarsest)}` : "far";
}

/** The page's theme: `<html data-theme>` if it names one, else the system's. */
export function currentTheme(): Theme {
  const chosen = document.documentElement.getAttribute("data-theme");
  if (chosen === "light" || chosen === "dark") return chosen;
  return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
}

/** Calls `listener` when the theme may have changed. Returns a function that stops it. */
export function watchTheme(listener: () => void): () => void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  system.addEventListener("change", listener);
  return () => {
    observer.disconnect();
    system.removeEventListener("change", listener);
  };
}

/** Red, green and blue from 0 to 255. */
export function rgb(color: Color, theme: Scheme = currentTheme()): Rgb {
  if (theme !== "light" && theme !== "dark")
    return rgb(color === "background" ? theme : color, "light");
  if (color.startsWith("#")) {
    const packed = Number.parseInt(color.slice(1, 7), 16);
    return [packed >> 16, (packed >> 8) & 255, packed & 255];
  }
  if (color.startsWith("far:")) {
    const [coarse, middle, fine] = FAR_RAMP[theme];
    const place = 2 * Math.min(1, Math.max(0, Number(color.slice(4))));
    const [from, to] = [rgb(middle, theme), rgb(place < 1 ? coarse : fine, theme)];
    const mix = (i: 0 | 1 | 2) => Math.round(from[i] + (to[i] - from[i]) * Math.abs(place - 1));
    return [mix(0), mix(1), mix(2)];
  }
  return rgb(ROLES[color as Role][theme], theme);
}

/** For CSS, SVG and 2D canvases. */
export function cssColor(color: Color, theme: Scheme = currentTheme()): string {
  return `rgb(${rgb(color, theme).join(", ")})`;
}

/** Defines `--color-target`, `--color-near` and so on for the page, and keeps them in theme. */
export function installPalette(): void {
  const define = () => {
    for (const role of Object.keys(ROLES) as Role[]) {
      document.documentElement.style.setProperty(`--color-${role}`, cssColor(role));
    }
  };
  define();
  watchTheme(define);
}

/** For arrows on a solid body, which is pale in both themes. */
export const SLATE = "#4d586d";
