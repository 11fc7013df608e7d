import { useEffect, useRef } from "preact/hooks";
import { Icon } from "../../ui";
import type { Question } from "../format/lesson";
import { answer, before, measured } from "../live";
import { choice, marks, visit } from "../visit";
import { Paragraphs, Words } from "./prose";

const MARGIN = 8;

/** The student predicts, the solver runs, and its result says which choice was right. */
export function Prediction({ question }: { question: Question }) {
  const judged = measured(question.judge, answer.value);
  const right = question.choices.findIndex(({ below }) => Number(judged) < below);
  const choices = useRef<HTMLDivElement>(null);
  // Only the step scrolls: `scrollIntoView` would also move a page that embeds this one.
  useEffect(() => {
    const top = (choices.current?.offsetTop ?? 0) - MARGIN;
    if (answer.value) choices.current?.closest("article")?.scrollTo({ top });
  }, [answer.value]);

  useEffect(() => {
    const step = visit.peek()?.step;
    if (right < 0 || !step || marks.peek().has(step)) return;
    marks.value = new Map(marks.peek()).set(step, right === choice.peek());
  }, [right]);

  const canChoose = before.value !== null && choice.value === null;
  const choose = (index: number) => {
    if (canChoose) choice.value = index;
  };
  return (
    <section class="prediction" aria-label="Predict">
      <h3>Predict</h3>
      <Paragraphs prose={question.ask} at={before.value} />
      <div ref={choices} class="choices">
        {question.choices.map(({ text }, index) => (
          <button
            key={index}
            type="button"
            class={index === right ? "right" : undefined}
            aria-pressed={index === choice.value}
            aria-disabled={!canChoose}
            onClick={() => choose(index)}
          >
            <span>
              <Words line={text} at={before.value} />
            </span>
            {index === right && <span class="unseen">(the solver's answer)</span>}
            {index === right && <Icon name="check" />}
            {index === choice.value && right >= 0 && index !== right && <Icon name="close" />}
          </button>
        ))}
      </div>
      <div class="verdict" aria-live="polite">
        {answer.value && right >= 0 && <h3>{right === choice.value ? "Right" : "Not quite"}</h3>}
        {answer.value && <Paragraphs prose={question.answer} at={answer.value} />}
      </div>
    </section>
  );
}
