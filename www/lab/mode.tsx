import { isPhone, type Mode, setWords, sheet, stopAll } from "../app";
import { MagnetizationPanel, MeshPanel, SolverPanel } from "../explore";
import type { StudyName } from "../model/study";
import { Section } from "../ui";
import { CompareCaption, CompareControls, CompareResults } from "./compare";
import { whileComparing } from "./comparison";
import { studyExports } from "./exports";
import { Points } from "./points";
import { records, running, start, stop } from "./runner";
import { Stage } from "./stage";
import { STUDIES, STUDY_NAMES, shown } from "./studies";
import "./lab.css";

const COMPARE = { label: "Compare", about: "Two solvers on your own mesh" };

/** One click runs a study. One that has points already only shows them. */
function choose(name: StudyName | "compare"): void {
  setWords({ study: name });
  if (isPhone.value) sheet.value = null;
  if (name === "compare") stop();
  else if (!records.value[name] && running.value?.name !== name) void start(name);
}

function Choices() {
  const label = shown.value === "compare" ? COMPARE.label : STUDIES[shown.value].label;
  return (
    <Section title="Studies" summary={label}>
      <ul class="lab-choices">
        {[...STUDY_NAMES, "compare" as const].map((name) => {
          const { label, about } = name === "compare" ? COMPARE : STUDIES[name];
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
  Stage,
  // Work in another mode would show in a study's times, so leaving stops it until Continue.
  enter: () => stopAll(whileComparing(), stop),
  exports: studyExports,
};
