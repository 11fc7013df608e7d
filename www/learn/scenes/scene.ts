// A scene turns a result and a few settings into a picture and some numbers.

import type { VNode } from "preact";
import type { Look } from "../../explore/look";
import type { Solved, Vec3 } from "../../model";
import type {
  Body,
  BodyStyle,
  Camera,
  KeyEntry,
  Layers,
  Paint,
  Plane,
  VectorArrows,
} from "../../view";

export type Setting = number | string | boolean;
export type Settings = Readonly<Record<string, Setting>>;

/** How a value is written out, and with which unit. */
export type Kind =
  "count" | "number" | "share" | "error" | "length" | "potential" | "charge" | "energy" | "time";

export interface Picture<Name extends string = string> {
  readonly values: Readonly<Record<Name, number>>;
  readonly paint?: Paint | undefined;
  readonly style?: Partial<BodyStyle>;
  readonly cut?: Plane | null;
  readonly arrows?: VectorArrows | null;
  readonly layers?: Layers;
  readonly key?: readonly KeyEntry[];
  /** What the camera frames, if not the body. */
  readonly frame?: Body["bounds"];
  /** Where to look from, unless the step says. */
  readonly camera?: Partial<Camera>;
  /** Stands under the step's text. */
  readonly figure?: VNode | false;
  /** Takes the 3D view's place. */
  readonly cover?: VNode;
  /** Points that can be dragged, level with z. */
  readonly handles?: readonly { readonly at: Vec3; moveTo(point: Vec3): Settings }[];
  /** Buttons among the controls, and a line above them. */
  readonly actions?: readonly { readonly label: string; readonly set: Settings }[];
  readonly remark?: string;
  /** What a tap on a vertex changes. */
  tap?(vertex: number): Settings;
  /** How Explore shows the same thing. */
  readonly explore?: Partial<Look>;
}

export interface SettingKind<T extends Setting = Setting> {
  readonly usual: T;
  /** Ends the sentence "It must be…". */
  readonly wanted: string;
  fits(value: Setting): boolean;
}

export interface Scene<S extends Settings = Settings, Name extends string = string> {
  readonly settings: { readonly [K in keyof S]: SettingKind<S[K]> };
  readonly values: Readonly<Record<Name, Kind>>;
  show(result: Solved, settings: S): Promise<Picture<NoInfer<Name>>>;
}

/** Ties the types of a scene's parts together. The lesson's reader checks the settings. */
export const scene = <S extends Settings, Name extends string>(parts: Scene<S, Name>) =>
  parts as unknown as Scene;

export const oneOf = <const T extends string>(...names: readonly T[]): SettingKind<T> => ({
  usual: names[0],
  wanted: `one of: ${names.join(", ")}`,
  fits: (value) => names.some((name) => name === value),
});

export const flag = (usual: boolean): SettingKind<boolean> => ({
  usual,
  wanted: "true or false",
  fits: (value) => typeof value === "boolean",
});

export const number = (usual: number, least: number, most: number): SettingKind<number> => ({
  usual,
  wanted: `a number from ${least} to ${most}`,
  fits: (value) => typeof value === "number" && value >= least && value <= most,
});

export const whole = (usual: number, least: number, most: number): SettingKind<number> => ({
  usual,
  wanted: `a whole number from ${least} to ${most}`,
  fits: (value) => Number.isInteger(value) && number(usual, least, most).fits(value),
});

export const coordinates = (text: string) => text.split(",").map(Number.parseFloat);

/** Stands for the nearest vertex. */
export const point = (usual = "0,0,0"): SettingKind<string> => ({
  usual,
  wanted: 'a point in the mesh\'s unit, such as "10,0,-5"',
  fits: (value) => {
    const parts = String(value).split(",");
    return parts.length === 3 && parts.every((part) => part.trim() && Number.isFinite(+part));
  },
});
