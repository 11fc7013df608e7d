// What a `View` can be asked to show. Every position and length is in the mesh's own coordinates,
// and every flat array of positions or vectors holds x, y, z per item.

import type { Hits, Vec3 } from "../model";
import type { Color } from "./palette";

export type { Vec3 };
export type Numbers = Float64Array | Float32Array | readonly number[];
export type Indices = Uint32Array | Uint16Array | Uint8Array | readonly number[];

/** A tetrahedral mesh or, without `tets`, a cloud of points drawn as lit balls. */
export interface Body {
  points: Numbers;
  tets?: Uint32Array | undefined;
  /** Non-zero for each tetrahedron that is air. */
  air?: Uint8Array | undefined;
  /**
   * For paints that jump: the entry that each corner of each tetrahedron takes. The first entries
   * are the vertices', so a paint with only those still fits.
   */
  nodes?: Uint32Array | undefined;
  /** The unit of length on the scale bar, such as "nm". Without it there is no scale bar. */
  unit?: string | undefined;
  /** What the camera frames, if not the magnet. With no points, this is an empty scene. */
  bounds?: { min: Vec3; max: Vec3 } | undefined;
}

export interface BodyStyle {
  /** 1 is solid, about 0.15 a ghost that shows what is inside, and 0 leaves only the outline. */
  opacity: number;
  /** The opacity of the cut face; null follows `opacity`. */
  sectionOpacity: number | null;
  /** Sharp edges, and the rim of the cut face. */
  outline: boolean;
  outlineColor: Color;
  meshEdges: boolean;
  /** A ghost is a faint shell, with the cut face carried on through it. */
  air: "hidden" | "ghost";
}

/** A plane through `point`. The side that `normal` points to is cut away. */
export interface Plane {
  point: Vec3;
  normal: Vec3;
}

export type ColorMap = "diverging" | "sequential" | "heat";

/** Numbers shown through a colour map, with a colour bar. NaN is drawn grey. */
export interface ScalarPaint {
  values: Numbers;
  /** The colour bar's title. Without one there is no bar. Equal titles and scales share one. */
  title?: string | undefined;
  unit?: string | undefined;
  /** The default is "diverging", or "sequential" with `log`. A diverging map is white at zero. */
  map?: ColorMap | undefined;
  log?: boolean | undefined;
  /** The default covers the values, and is symmetric about zero for a diverging map. */
  range?: readonly [number, number] | undefined;
  /** Contour lines at round values, on surfaces and images. */
  contours?: boolean | undefined;
}

/** A vector each, shown by mumax3's wheel, which then appears as a legend. */
export interface DirectionPaint {
  directions: Numbers;
  title?: string | undefined;
}

/** An index into `palette` each. On the body, each vertex gets a crisp patch. */
export interface CategoryPaint {
  categories: Indices;
  palette: readonly Color[];
}

/** One colour for all, or an entry per vertex of the body or per item of a layer. */
export type Paint = Color | ScalarPaint | DirectionPaint | CategoryPaint;

export interface Isosurfaces {
  /** One per vertex. The surfaces take the body's paint. */
  values: Numbers;
  /** About how many surfaces to draw, at round values. */
  levels: number;
}

/** Arrows for a vector per vertex, spread evenly over what can be seen of the body. */
export interface VectorArrows {
  vectors: Numbers;
  color: Color;
  /** About how many arrows to draw. */
  count: number;
  /** Whether length shows magnitude; by default all arrows are equally long. */
  scaled?: boolean | undefined;
  /** The default is "surface" (skin and cut face) on a solid body, and "volume" in a ghost. */
  on?: "surface" | "volume" | undefined;
}

interface LayerBase {
  /** An entry per item; for lines and polylines, per item or per point. "ink" by default. */
  paint?: Paint | undefined;
  /** For the whole layer, or per item. */
  opacity?: number | Numbers | undefined;
  /** Whether the cutting plane clips the layer; false by default. */
  clip?: boolean | undefined;
  /** Where something solid is in front: "hidden" (the default), "xray" (faint) or "top". */
  behind?: "hidden" | "xray" | "top" | undefined;
  pickable?: boolean | undefined;
  /** Whether it is only there to be dragged. Saved pictures leave it out. */
  isHandle?: boolean | undefined;
}

export interface BoxesLayer extends LayerBase {
  kind: "boxes";
  /** The least corner, then the greatest: six numbers per box. */
  bounds: Numbers;
  /** The wire's width in pixels; 1.25 by default, and 0 for none. */
  width?: number | undefined;
  /** The opacity of the faces; 0 by default. */
  fill?: number | undefined;
}

/** Translucent bubbles with a rim. */
export interface SpheresLayer extends LayerBase {
  kind: "spheres";
  centers: Numbers;
  radii: number | Numbers;
}

export interface PointsLayer extends LayerBase {
  kind: "points";
  positions: Numbers;
  /** The diameter in pixels; 7 by default. */
  size?: number | Numbers | undefined;
}

export interface LinesLayer extends LayerBase {
  kind: "lines";
  /** Two points per segment or, with `starts`, polylines end to end. */
  positions: Numbers;
  /** The first point of each polyline. An item is then a polyline. */
  starts?: Indices | undefined;
  /** In pixels; 2 by default. */
  width?: number | undefined;
  dashed?: boolean | undefined;
}

export interface ArrowsLayer extends LayerBase {
  kind: "arrows";
  /** The tails. */
  positions: Numbers;
  /** From tail to tip. */
  vectors: Numbers;
  /** The shaft's width in pixels; 3 by default. */
  width?: number | undefined;
}

export interface FacesLayer extends LayerBase {
  kind: "triangles" | "tets";
  /** Three points per triangle, or four per tetrahedron. */
  positions: Numbers;
  /** The edges' width in pixels; 1 by default, and 0 for none. */
  width?: number | undefined;
  /** The opacity of the faces; 0.35 by default. */
  fill?: number | undefined;
}

/** Samples on a rectangle: (column, row) is at origin + u column/(columns-1) + v row/(rows-1). */
export interface ImageLayer extends LayerBase {
  kind: "image";
  origin: Vec3;
  u: Vec3;
  v: Vec3;
  columns: number;
  rows: number;
  /** An entry per sample, row after row. */
  paint: Paint;
  opacity?: number | undefined;
}

export interface Label {
  at: Vec3;
  text: string;
  color?: Color | undefined;
  /** From the point to the text's centre, in pixels, y down; a little above by default. */
  offset?: readonly [number, number] | undefined;
}

/** Text pinned to points, always on top. Labels that would overlap move apart. */
export interface LabelsLayer {
  kind: "labels";
  labels: readonly Label[];
}

export type ShapeLayer =
  BoxesLayer | SpheresLayer | PointsLayer | LinesLayer | ArrowsLayer | FacesLayer | ImageLayer;
export type Layer = ShapeLayer | LabelsLayer;

/** One line of the key of colours. */
export interface KeyEntry {
  label: string;
  color: Color;
  mark?: "fill" | "box" | "dot" | "ring" | "line" | "arrow" | undefined;
  /** What the mark is drawn on, if it would not show on the page's own ground. */
  ground?: Color | undefined;
}

/** What is behind a saved picture. */
export type Ground = "white" | "transparent" | "page";

/** Relative to the body, so that it suits any mesh and any window. Plain JSON. */
export interface Camera {
  /** Where the eye is, in degrees about z from the x axis. */
  azimuth: number;
  /** Degrees above the xy plane, from -90 to 90. */
  elevation: number;
  /** At 1 the body just fits. */
  zoom: number;
  /** The point looked at, from the body's centre, in units of its radius. */
  target: Vec3;
}

/** CSS pixels from the view's top left corner. */
export interface Pixel {
  x: number;
  y: number;
}

/** What lies under a pixel. A layer that the solid body hides there is not hit. */
export interface Pick extends Pixel, Hits {}

export interface PointerPick extends Pick {
  shiftKey: boolean;
}

/** A drag that a tool has taken over from the camera. */
export interface Drag {
  move(at: PointerPick): void;
}

/** Called on each primary press. Returning null leaves the drag to the camera. */
export type DragTool = (start: PointerPick) => Drag | null;

export type ViewStatus = "loading" | "ready" | "lost" | "unavailable";

export interface ViewEvents {
  /** A click or tap; Enter picks at the centre of the view. */
  click: PointerPick;
  /** At most once per frame; null when the pointer leaves. */
  hover: PointerPick | null;
  /** The user, `fit` or `flyTo` moved the camera. `setCamera` does not send this. */
  camera: Camera;
  status: ViewStatus;
}

/** Layers by name. A null draws nothing. */
export type Layers = Readonly<Record<string, Layer | null | undefined | false>>;
