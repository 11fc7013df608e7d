// How the page shows itself: theme, presentation and embed views, panels and dialogs.

import { computed, effect, signal } from "@preact/signals";
import { view } from "./drawing";
import { recall, remember } from "./storage";
import { isSwitchedOn, setWords, words } from "./words";

export const THEMES = ["system", "light", "dark"] as const;
type ThemeChoice = (typeof THEMES)[number];

const asTheme = (value: unknown) => THEMES.find((name) => name === value);

function matches(query: string) {
  const media = matchMedia(query);
  const state = signal(media.matches);
  media.addEventListener("change", () => {
    state.value = media.matches;
  });
  return state;
}

const prefersDark = matches("(prefers-color-scheme: dark)");
/** The same condition as in phone.css. */
export const isPhone = matches("(max-width: 899px)");

export const theme = signal<ThemeChoice>(
  asTheme(words.peek().theme) ?? asTheme(recall("browser", "theme")) ?? "system",
);
export const isDark = computed(() =>
  theme.value === "system" ? prefersDark.value : theme.value === "dark",
);
export const shownTheme = computed(() => (isDark.value ? "dark" : "light"));
export const isEmbedded = isSwitchedOn("embed");
export const isPresenting = signal(isSwitchedOn("present"));
/** Whether the presentation or embed view shows the panels all the same. */
export const wantsPanels = signal(false);
/** Whether the page shows nothing but the view and the dock. */
export const isBare = computed(() => (isEmbedded || isPresenting.value) && !wantsPanels.value);
/** Which panel a phone's sheet shows. */
export const sheet = signal<"left" | "right" | null>(null);
export const dialog = signal<"examples" | "recent" | "share" | "picture" | "help" | null>(null);

export function chooseTheme(choice: ThemeChoice): void {
  theme.value = choice;
  setWords({ theme: undefined });
  remember("browser", "theme", choice);
}

export function setPresenting(isOn: boolean): void {
  isPresenting.value = isOn;
  wantsPanels.value = false;
}

export function showDialog(name: typeof dialog.value): void {
  dialog.value = name;
}

export function keepDisplay(): void {
  const root = document.documentElement;
  // The legends are designed for 14 px text, and grow with the page's.
  const scaleLegends = () =>
    view.setTextScale(Math.max(1, Number.parseFloat(getComputedStyle(root).fontSize) / 14));
  effect(() => root.setAttribute("data-theme", shownTheme.value));
  effect(() => {
    root.classList.toggle("presenting", isPresenting.value);
    scaleLegends();
  });
  addEventListener("resize", scaleLegends);
}
