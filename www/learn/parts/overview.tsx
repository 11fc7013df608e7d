// All the lessons at a glance, and the student's score in one that only asks questions.

import { report, setWords } from "../../app";
import { Button, Dialog, Icon } from "../../ui";
import type { Lesson } from "../format/lesson";
import { SHIPPED, SHORT_PATH } from "../library";
import { goToNamed, isOverviewOpen, marks } from "../visit";

function close(): void {
  isOverviewOpen.value = false;
}

function begin(id: string, step: number, path?: "short"): void {
  close();
  setWords({ path });
  goToNamed(id, String(step)).catch(report);
}

export function Overview() {
  if (!isOverviewOpen.value) return null;
  const total = [...SHIPPED.values()].reduce((sum, { minutes = 0 }) => sum + minutes, 0);
  return (
    <Dialog title="The lessons" onClose={close} wide>
      <div class="row short-path">
        <p>
          Lessons 1 to 8 build the method, and the rest look inside it. Together they take about{" "}
          {total} minutes. The short path has the {SHORT_PATH.length} steps that matter most.
        </p>
        <Button
          label="Short path, 20 minutes"
          kind="primary"
          onClick={() => begin(...SHORT_PATH[0], "short")}
        />
      </div>
      <ol class="overview">
        {[...SHIPPED].map(([id, { title, teaches, minutes }], at) => (
          <li key={id}>
            <button type="button" onClick={() => begin(id, 1)}>
              <strong>{`${at + 1}. ${title}`}</strong>
              <span class="note">{minutes && `${minutes} min`}</span>
              <span class="note">{teaches}</span>
            </button>
          </li>
        ))}
      </ol>
    </Dialog>
  );
}

export function Score({ lesson: { steps } }: { lesson: Lesson }) {
  if (steps.length < 2 || !steps.every(({ question }) => question)) return null;
  const right = steps.filter((step) => marks.value.get(step));
  return (
    <section class="score" aria-label="Score">
      <h3>{`${right.length} of ${steps.length} right at the first try`}</h3>
      <ol>
        {steps.map((step) => (
          <li key={step.title}>
            <Icon
              name={right.includes(step) ? "check" : marks.value.has(step) ? "close" : "minus"}
            />
            {step.title}
            <span class="unseen">{right.includes(step) ? ": right" : ": not yet"}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}
