import { Button, Icon, Message } from "../../ui";
import { problem } from "../activity";
import { isEmbedded, isPhone, isPresenting, setPresenting, wantsPanels } from "../display";
import { view, viewHost, viewStatus } from "../drawing";
import { isGivenUp, isStale, solve, solved } from "../solver";
import { canRedo, canUndo, redo, undo } from "../store";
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
      <Button label="Undo" icon="undo" {...QUIET} disabled={!canUndo.value} onClick={undo} />
      <Button label="Redo" icon="redo" {...QUIET} disabled={!canRedo.value} onClick={redo} />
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
    <div class="alert">
      <Icon name="warning" />
      <div>
        <Message role="alert" text={problem.value} />
        {solved.value && <p class="note">Nothing is lost: the last result is still shown.</p>}
      </div>
      <Button label="Dismiss" icon="close" {...QUIET} onClick={dismiss} />
    </div>
  );
}

export function ViewArea({ hasPanels }: { hasPanels: boolean }) {
  return (
    <div class="view-area">
      <div class="cover">
        <Slot place="Cover" />
      </div>
      <div class="view" ref={mountView} />
      <Tools hasPanels={hasPanels} />
      <div class="notices">
        <Alert />
        {isGivenUp.value ? (
          <Button label="Solve" icon="play" kind="primary" onClick={solve} />
        ) : (
          !solved.value && problem.value === null && <p class="badge">Solving…</p>
        )}
        {isStale.value && <p class="badge">Previous result · solving again…</p>}
      </div>
    </div>
  );
}
