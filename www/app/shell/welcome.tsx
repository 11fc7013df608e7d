import { signal } from "@preact/signals";
import { Button } from "../../ui";
import { isEmbedded, isPresenting } from "../display";
import { recall, remember } from "../storage";
import { DEFAULT_MODE, isStarted, modeId, setMode } from "../store";

const LESSONS = "learn";

const wasWelcomed = signal(isEmbedded || recall("browser", "welcomed") === true);

function endWelcome(): void {
  wasWelcomed.value = true;
  remember("browser", "welcomed", true);
}

modeId.subscribe((id) => id === LESSONS && endWelcome());

/** Offers the lessons on a first visit, in a strip of its own that covers nothing. */
export function Welcome() {
  if (wasWelcomed.value || isPresenting.value || modeId.value !== DEFAULT_MODE) return null;
  return (
    <div class="welcome">
      <p>New to the fast multipole method?</p>
      <Button
        label="Take the lessons"
        kind="primary"
        disabled={!isStarted.value}
        onClick={() => setMode(LESSONS)}
      />
      <Button label="Not now" icon="close" iconOnly kind="quiet" onClick={endWelcome} />
    </div>
  );
}
