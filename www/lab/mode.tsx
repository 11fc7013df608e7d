import { type Mode, stopAll } from "../app";
import { MagnetizationPanel, MeshPanel, SolverPanel } from "../explore";
import { Section } from "../ui";
import { choose } from "./chosen";
import { CompareCaption, CompareControls, CompareResults } from "./compare";
import { whileComparing } from "./comparison";
import { studyExports } from "./exports";
import { Points } from "./points";
import { stop } from "./runner";
import { CHOICES, entryOf, shown } from "./studies";
import { StudyView } from "./study-view";
import "./lab.css";

function Choices() {
  return (
    <Section title="Studies" summary={entryOf(shown.value).label}>
      <ul class="lab-choices">
        {CHOICES.map((name) => {
          const { label, about } = entryOf(name);
          return (
            <li key={name}>
              <button
                type="button"
                aria-current={shown.value === name}
                onClick={() => choose(name)}
              >
                <strong>{label}</strong> <span class="note">{about}</span>
              </button>
            </li>
          );
        })}
      </ul>
    </Section>
  );
}

function Left() {
  const name = shown.value;
  return (
    <>
      <Choices />
      {name === "compare" && <CompareControls />}
      {(name === "compare" || name === "tradeoff") && (
        <>
          <MeshPanel open={false} />
          <MagnetizationPanel open={false} />
        </>
      )}
      {name === "tradeoff" && <SolverPanel open={false} />}
    </>
  );
}

export const mode: Mode = {
  Left,
  Right: () => (shown.value === "compare" ? <CompareResults /> : <Points />),
  Dock: () => (shown.value === "compare" ? <CompareCaption /> : null),
  Cover: StudyView,
  // Work in another mode would show in a study's times, so leaving stops it until Continue.
  enter: () => stopAll(whileComparing(), stop),
  exports: studyExports,
};
