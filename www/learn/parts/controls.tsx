import { useEffect, useState } from "preact/hooks";
import { Button, Segmented, Select, Slider } from "../../ui";
import type { ChoiceControl, Control, SliderControl } from "../format/lesson";
import { isCatchingUp, measured, now } from "../live";
import { change, settings } from "../visit";

const MOST_SEGMENTS = 5;
/** Quicker play skips steps, rather than draw more pictures. */
const MOST_PER_SECOND = 8;

function Choice({ control: { setting, label, term, options } }: { control: ChoiceControl }) {
  const Chooser = options.length > MOST_SEGMENTS ? Select : Segmented;
  return (
    <Chooser<number>
      label={label}
      term={term}
      value={options.findIndex(([, value]) => value === settings.value[setting])}
      options={options.map(([text], index) => [index, text] as const)}
      onChange={(index) => change({ [setting]: options[index][1] })}
    />
  );
}

function Player({ control, max }: { control: SliderControl; max: number }) {
  const { setting, min, step, play = 1 } = control;
  const [isPlaying, setPlaying] = useState(false);
  const position = () => Math.min(max, Number(settings.value[setting]));
  const move = (steps: number) => {
    const next = Number((position() + steps * step).toPrecision(12));
    change({ [setting]: Math.max(min, Math.min(max, next)) });
  };
  useEffect(() => {
    if (!isPlaying) return;
    if (position() >= max) change({ [setting]: min });
    const stride = Math.ceil(play / MOST_PER_SECOND);
    const tick = () => {
      if (position() >= max) setPlaying(false);
      else if (!isCatchingUp.peek()) move(stride);
    };
    const timer = setInterval(tick, (1000 * stride) / play);
    return () => clearInterval(timer);
  }, [isPlaying, max]);
  const stepBy = (steps: number) => () => {
    setPlaying(false);
    move(steps);
  };
  return (
    <div class="row player">
      <Button label="One less" icon="minus" iconOnly onClick={stepBy(-1)} />
      <Button
        label={isPlaying ? "Pause" : "Play"}
        icon={isPlaying ? "pause" : "play"}
        onClick={() => setPlaying(!isPlaying)}
      />
      <Button label="One more" icon="plus" iconOnly onClick={stepBy(1)} />
    </div>
  );
}

function Range({ control }: { control: SliderControl }) {
  const { setting, label, term, min, step, unit, play } = control;
  const most = typeof control.max === "number" ? control.max : measured(control.max, now.value);
  const value = Number(settings.value[setting]);
  const max = most ?? value;
  return (
    <>
      <Slider
        {...{ label, term, min, max, step, unit }}
        value={Math.min(max, value)}
        clamp
        onChange={(next) => change({ [setting]: next })}
      />
      {play && <Player control={control} max={max} />}
    </>
  );
}

export function Controls({ controls }: { controls: readonly Control[] }) {
  return controls.map((control, index) =>
    "options" in control ? (
      <Choice key={index} control={control} />
    ) : (
      <Range key={index} control={control} />
    ),
  );
}

/** The scene's own buttons. The first keeps the focus as its label changes. */
export function Actions() {
  const { actions, remark } = now.value?.picture ?? {};
  if (!actions) return null;
  return (
    <div class="actions">
      <p aria-live="polite">{remark}</p>
      {actions.map(({ label, set }, index) => (
        <Button key={index} label={label} onClick={() => isCatchingUp.peek() || change(set)} />
      ))}
    </div>
  );
}
