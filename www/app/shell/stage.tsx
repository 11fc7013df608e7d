import { signal } from "@preact/signals";
import { Button, Icon, Message } from "../../ui";
import { problem } from "../activity";
import { isEmbedded, isPhone, isPresenting, setPresenting, wantsPanels } from "../display";
import { MODES } from "../modes";
import { isStale, solved } from "../solver";
import { view, viewHost, viewStatus } from "../stage";
import { recall, remember } from "../storage";
import { modeId, setMode } from "../store";
import { UndoRedo } from "./header";
import { Slot } from "./slot";

const QUIET = { iconOnly: true, kind: "quiet" } as const;

const mountView = (element: HTMLElement | null) => {
  element?.append(viewHost);
};

function Tools({ hasPanels }: { hasPanels: boolean }) {
  const presenting = isPresenting.value;
  return (
    <div class="tools">
      <Slot place="Tools" />
      <UndoRedo />
      {viewStatus.value !== "unavailable" && (
        <Button label="Fit the view" icon="fit" {...QUIET} onClick={() => view.fit()} />
      )}
      {(presenting || isEmbedded) && hasPanels && (
        <Button
          label="Panels"
          icon="sliders"
          {...QUIET}
          pressed={wantsPanels.value}
          onClick={() => {
            wantsPanels.value = !wantsPanels.value;
          }}
        />
      )}
      {(presenting || !(isEmbedded || isPhone.value)) && (
        <Button
          label={presenting ? "Leave the presentation view" : "Presentation view"}
          icon={presenting ? "close" : "present"}
          {...QUIET}
          onClick={() => setPresenting(!presenting)}
        />
      )}
    </div>
  );
}

function Alert() {
  if (problem.value === null) return null;
  const dismiss = () => {
    problem.value = null;
  };
  return (
    <div class="notice alert">
      <Icon name="warning" />
      <div>
        <Message role="alert" text={problem.value} />
        {solved.value && <p class="note">Nothing is lost: the last result is still shown.</p>}
      </div>
      <Button label="Dismiss" icon="close" {...QUIET} onClick={dismiss} />
    </div>
  );
}

const wasWelcomed = signal(isEmbedded || recall("browser", "welcomed") === true);

function endWelcome(): void {
  wasWelcomed.value = true;
  remember("browser", "welcomed", true);
}

modeId.subscribe((id) => id === "learn" && endWelcome());

/** Offers the lessons on a first visit, and blocks nothing. */
function Welcome() {
  const hasLessons = MODES.some(({ id }) => id === "learn");
  if (wasWelcomed.value || !hasLessons || !solved.value || isPresenting.value) return null;
  return (
    <div class="notice welcome">
      <p>New to the fast multipole method?</p>
      <Button label="Take the lessons" kind="primary" onClick={() => setMode("learn")} />
      <Button label="Not now" icon="close" {...QUIET} onClick={endWelcome} />
    </div>
  );
}

export function Stage({ hasPanels }: { hasPanels: boolean }) {
  return (
    <div class="stage">
      <div class="cover">
        <Slot place="Stage" />
      </div>
      <div class="view" ref={mountView} />
      <Tools hasPanels={hasPanels} />
      <div class="notices">
        <Alert />
        {!solved.value && problem.value === null && <p class="badge">Solving…</p>}
        {isStale.value && <p class="badge">Previous result · solving again…</p>}
      </div>
      <Welcome />
    </div>
  );
}
