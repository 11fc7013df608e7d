// From a file's text to a checked lesson. Every fault names its line and its step.

import { PROBLEM_WORDS } from "../../model";
import { glossary, type TermKey } from "../../ui";
import type { Camera } from "../../view";
import { SCENES } from "../scenes";
import { COMMON_VALUES } from "../scenes/common";
import type { Scene, Setting, Settings } from "../scenes/scene";
import { Entry } from "./entry";
import {
  addressOf,
  type Control,
  FORMAT,
  type Lesson,
  type Question,
  type Step,
  VERSION,
} from "./lesson";
import { Markup } from "./markup";

export const MOST_BYTES = 200_000;
const MOST_STEPS = 30;
const MOST_CONTROLS = 3;
const TERMS = Object.keys(glossary) as TermKey[];

type Experiments = Lesson["experiments"][number][];

export function readLesson(name: string, text: string): Lesson {
  const file = Entry.parse(name, text);
  // These come first: a later version may have keys that this one does not know.
  const { format, version } = Object.fromEntries(file.pairs()) as Partial<Record<string, Entry>>;
  if (format?.scalar() !== FORMAT) file.fail(`a lesson starts with "format: ${FORMAT}"`);
  if (version && version.number() !== VERSION) {
    version.fail(`this Tetrapole reads lessons of version ${VERSION} only: update it`);
  }
  const { title, teaches, minutes, set, steps } = file.fields(
    ["format", "version", "title", "steps"],
    ["teaches", "minutes", "set"],
  );
  const given = set?.pairs(PROBLEM_WORDS).map(([word, value]) => [word, value.scalar()]) ?? [];
  // Its radii are pure geometry, which a student can check in the picture.
  const shared: Settings = { rule: "fast", ...Object.fromEntries(given) };
  const experiments = [{ address: addressOf(shared), place: (set ?? file).place() }];
  return {
    title: title.text(),
    teaches: teaches?.text(),
    minutes: minutes?.number(1, 600),
    steps: steps.items("step", 1, MOST_STEPS).map((step) => readStep(step, shared, experiments)),
    experiments,
  };
}

function readStep(entry: Entry, shared: Settings, experiments: Experiments): Step {
  const given = entry.fields(
    ["title", "scene", "text"],
    ["set", "camera", "question", "task", "controls", "readouts"],
  );
  const scene = SCENES[given.scene.oneOf(Object.keys(SCENES))];
  const markup = new Markup(Object.keys({ ...COMMON_VALUES, ...scene.values }));
  const defaults = Object.entries(scene.settings).map(([name, { usual }]) => [name, usual]);
  const set = { ...Object.fromEntries(defaults), ...shared, ...readSettings(given.set, scene) };
  const note = (change: Settings, place: Entry) =>
    experiments.push({ address: addressOf({ ...set, ...change }), place: place.place() });
  note({}, given.set ?? entry);

  const context = { scene, set, markup, note };
  const controls = given.controls?.items("control", 1, MOST_CONTROLS) ?? [];
  const readouts = given.readouts?.pairs() ?? [];
  return {
    title: given.title.text(),
    scene,
    set,
    camera: given.camera ? readCamera(given.camera) : {},
    text: markup.prose(given.text),
    question: given.question ? readQuestion(given.question, context) : null,
    task: given.task ? markup.prose(given.task) : [],
    controls: controls.map((control) => readControl(control, context)),
    readouts: readouts.map(([label, value]) => [
      markup.line(value, label),
      markup.reference(value),
    ]),
    uses: markup.uses,
  };
}

interface Context {
  readonly scene: Scene;
  readonly set: Settings;
  readonly markup: Markup;
  /** Has the solver check the step's experiment with this change. */
  note(change: Settings, place: Entry): void;
}

const settingsOf = (scene: Scene) => [...Object.keys(scene.settings), ...PROBLEM_WORDS];

function readSetting(entry: Entry, scene: Scene, name: string): Setting {
  const [value, kind] = [entry.scalar(), scene.settings[name]];
  return !kind || kind.fits(value) ? value : entry.fail(`${name} must be ${kind.wanted}`);
}

function readSettings(entry: Entry | undefined, scene: Scene): Settings {
  const pairs = entry?.pairs(settingsOf(scene)) ?? [];
  return Object.fromEntries(pairs.map(([name, value]) => [name, readSetting(value, scene, name)]));
}

function readCamera(entry: Entry): Partial<Camera> {
  const { azimuth, elevation, zoom } = entry.fields([], ["azimuth", "elevation", "zoom"]);
  return {
    ...(azimuth && { azimuth: azimuth.number(-360, 360) }),
    ...(elevation && { elevation: elevation.number(-90, 90) }),
    ...(zoom && { zoom: zoom.number(0.1, 100) }),
  };
}

function readQuestion(entry: Entry, { scene, markup, note }: Context): Question {
  const given = entry.fields(["ask", "choices", "judge", "answer"], ["set"]);
  const set = readSettings(given.set, scene);
  note(set, given.set ?? entry);
  let least = -Infinity;
  const choices = given.choices.items("choice", 2, 5).map((choice, at, { length }) => {
    const { text, below } = choice.fields(["text"], ["below"]);
    if ((below === undefined) !== (at === length - 1)) {
      choice.fail('every choice needs "below", except the last, which takes the rest');
    }
    const bound = below?.number(-1e300, 1e300) ?? Infinity;
    if (bound <= least) below?.fail("each choice's bound must be above the one before");
    least = bound;
    return { text: markup.line(text), below: bound };
  });
  const [ask, answer] = [given.ask, given.answer].map((prose) => markup.prose(prose));
  return { ask, choices, judge: markup.reference(given.judge), set, answer };
}

function readControl(entry: Entry, { scene, set, markup, note }: Context): Control {
  const isChoice = entry.pairs().some(([key]) => key === "options");
  const head = (given: { set: Entry; label: Entry; term?: Entry }) => {
    const setting = given.set.oneOf(settingsOf(scene));
    if (!(setting in set)) given.set.fail(`give ${setting} a value to start from, under "set"`);
    return { setting, label: given.label.text(), term: given.term?.oneOf(TERMS) };
  };
  const checked = (setting: string, value: Entry) => {
    const found = readSetting(value, scene, setting);
    note({ [setting]: found }, value);
    return found;
  };
  if (isChoice) {
    const given = entry.fields(["set", "label", "options"], ["term"]);
    const [control, pairs] = [head(given), given.options.pairs()];
    if (pairs.length < 2) given.options.fail("give two options or more");
    const options = pairs.map(([text, value]) => [text, checked(control.setting, value)] as const);
    return { ...control, options };
  }
  const given = entry.fields(["set", "label", "min", "max"], ["term", "step", "unit", "play"]);
  const control = head(given);
  if (typeof set[control.setting] !== "number") {
    given.set.fail(`${control.setting} is no number, so it takes "options" and not a slider`);
  }
  const min = given.min.number();
  const max = given.max.isNumber ? given.max.number(min) : markup.reference(given.max);
  for (const end of [given.min, given.max]) if (end.isNumber) checked(control.setting, end);
  const [step, play] = [given.step?.number(1e-6) ?? 1, given.play?.number(0.1, 10_000)];
  // A slider's first step shows whether its values are whole where they have to be.
  if (given.step && typeof max === "number" && min + step <= max) {
    const kind = scene.settings[control.setting];
    if (kind && !kind.fits(min + step))
      given.step.fail(`${control.setting} must be ${kind.wanted}`);
    note({ [control.setting]: min + step }, given.step);
  }
  return { ...control, min, max, step, unit: given.unit?.text(), play };
}
