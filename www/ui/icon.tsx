/** Strokes on a grid of 20 by 20. */
const PATHS = {
  open: "M2.5 15.5v-11h5l2 2h6.5v2.5M2.5 15.5l2.5-6.5h13l-2.5 6.5z",
  export: "M10 3v9.5M6 9l4 4 4-4M3.5 13.5v3h13v-3",
  share: "M8.5 11.5l3-3M9 6l1.5-1.5a3.5 3.5 0 0 1 5 5L14 11M11 14l-1.5 1.5a3.5 3.5 0 0 1-5-5L6 9",
  help: "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15M7.8 8a2.2 2.2 0 1 1 3.3 1.9c-.7.4-1.1.8-1.1 1.5M10 14v.01",
  clock: "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15M10 6v4.3l2.8 1.7",
  undo: "M7 4L3.5 7.5 7 11M3.5 7.5H12a4.25 4.25 0 0 1 0 8.5H8",
  redo: "M13 4l3.5 3.5L13 11M16.5 7.5H8a4.25 4.25 0 0 0 0 8.5h4",
  close: "M5 5l10 10M15 5L5 15",
  down: "M5.5 8l4.5 4.5L14.5 8",
  up: "M5.5 12l4.5-4.5 4.5 4.5",
  first: "M14 5l-5 5 5 5M6 5v10",
  last: "M6 5l5 5-5 5M14 5v10",
  over: "M3.5 12a6.5 6.5 0 0 1 12.5-1.5M16.5 6v4.8h-4.8M10 14a1 1 0 1 0 0 2 1 1 0 0 0 0-2",
  plus: "M10 4.5v11M4.5 10h11",
  minus: "M4.5 10h11",
  left: "M12 5l-5 5 5 5",
  right: "M8 5l5 5-5 5",
  gallery: "M3.5 3.5h5v5h-5zM11.5 3.5h5v5h-5zM3.5 11.5h5v5h-5zM11.5 11.5h5v5h-5z",
  present: "M2.5 4h15M4 4v9h12V4M10 13v2M7 17.5l3-2.5 3 2.5",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M10 8a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
  brush: "M8 11.5l7-8a1.4 1.4 0 0 1 2 2l-8 7zM8 11.5c-3 0-2 3.5-5 4.5 3 1.5 6.5.5 6-3.5",
  sliders:
    "M3 6h7M14 6h3M3 14h3M10 14h7M12 4a2 2 0 1 0 0 4 2 2 0 0 0 0-4M8 12a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
  copy: "M7 7h9.5v9.5H7zM13 7V3.5H3.5V13H7",
  check: "M4 10.5l4 4 8-9",
  info: "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15M10 9.5v4M10 6.6v.01",
  warning: "M10 3l8 13.5H2zM10 8v4M10 14.3v.01",
  play: "M6 4l10 6-10 6z",
  pause: "M7 4v12M13 4v12",
  external: "M8 4.5H4v11.5h11.5v-4M11.5 3.5h5v5M16.5 3.5L9.5 10.5",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
