// The lesson itself: beside the view on a wide screen, and under it on a phone.

import { batch } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isEmbedded, report, setMode, stayWithLessonExperiment } from "../../app";
import { look } from "../../explore/look";
import { Button, Select } from "../../ui";
import { ownLessons, SHIPPED, SHORT_PATH } from "../library";
import { answer, before, now, reading } from "../live";
import {
  goBy,
  goTo,
  goToNamed,
  isOverviewOpen,
  neighbour,
  onPath,
  type Visit,
  visit,
} from "../visit";
import { Actions, Controls } from "./controls";
import { Overview, Score } from "./overview";
import { LiveValue, Paragraphs, Words } from "./prose";
import { Prediction } from "./question";

function openInExplore(): void {
  const wanted = now.peek()?.picture.explore;
  stayWithLessonExperiment();
  batch(() => {
    look.set({ octree: false, selection: null, cut: "off", ...wanted }, { undoable: false });
    setMode("explore");
  });
}

function Contents({ id, lesson }: Visit) {
  if (isEmbedded) return <p class="note">{lesson.title}</p>;
  const shipped = [...SHIPPED].map(([id, { title }], at) => [id, `${at + 1}. ${title}`] as const);
  const own = [...ownLessons.value].map(([id, { title }]) => [id, title] as const);
  return (
    <Select
      label="Lesson"
      bare
      value={id}
      options={[...shipped, ...own]}
      onChange={(next) => goToNamed(next).catch(report)}
    />
  );
}

function Readouts({ readouts }: Pick<Visit["step"], "readouts">) {
  return (
    <dl class="readouts">
      {readouts.map(([label, value], index) => (
        <div key={index}>
          <dt>
            <Words line={label} at={now.value} />
          </dt>
          <dd>
            <LiveValue value={value} at={now.value} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Step({ step, lesson }: Visit) {
  const { question, task, controls, readouts } = step;
  // Trying it out would give the answer away.
  const isOpen = !question || answer.value !== null;
  const hasTask = task.length > 0 || controls.length > 0;
  const bench = (controls.length > 0 || readouts.length > 0) && (
    <div class="bench">
      <Controls controls={controls} />
      <Actions />
      {readouts.length > 0 && <Readouts readouts={readouts} />}
    </div>
  );
  return (
    <>
      <h2>{step.title}</h2>
      <Paragraphs prose={step.text} at={question ? before.value : now.value} />
      {question && <Prediction question={question} />}
      {isOpen && hasTask && (
        <section class="task" aria-label="Try it">
          <h3>Try it</h3>
          <Paragraphs prose={task} at={now.value} />
          {bench}
        </section>
      )}
      {isOpen && !hasTask && bench}
      {now.value?.picture.figure}
      {isOpen && step === lesson.steps.at(-1) && <Score lesson={lesson} />}
    </>
  );
}

function Navigation({ id, lesson, index }: Visit) {
  const next = neighbour(1);
  return (
    <nav aria-label="Steps">
      <Button
        label="Back"
        icon="left"
        iconOnly
        disabled={!neighbour(-1)}
        onClick={() => goBy(-1)}
      />
      {onPath.value >= 0 && (
        <p class="note">{`Short path: ${onPath.value + 1} of ${SHORT_PATH.length}`}</p>
      )}
      <ol hidden={onPath.value >= 0}>
        {lesson.steps.map(({ title }, at) => (
          <li key={at}>
            <button
              type="button"
              title={title}
              aria-label={`Step ${at + 1}: ${title}`}
              aria-current={at === index ? "step" : undefined}
              onClick={() => goTo(id, lesson, at)}
            >
              {at + 1}
            </button>
          </li>
        ))}
      </ol>
      {next || isEmbedded ? (
        <Button
          label={next && next.id !== id && onPath.value < 0 ? "Next lesson" : "Next"}
          icon="right"
          kind="primary"
          disabled={!next}
          onClick={() => goBy(1)}
        />
      ) : (
        <Button label="Finish" icon="right" kind="primary" onClick={() => setMode("explore")} />
      )}
    </nav>
  );
}

export function Dock() {
  const at = visit.value;
  const scroller = useRef<HTMLElement>(null);
  useLayoutEffect(() => void scroller.current?.scrollTo({ top: 0, behavior: "instant" }), [at]);
  if (!at) return <div class="lesson" />;
  const position = `Step ${at.index + 1} of ${at.lesson.steps.length}: ${at.step.title}`;
  return (
    <div class={reading.value ? "lesson begun" : "lesson"}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by keyboard */}
      <article ref={scroller} tabIndex={0} aria-label={at.step.title}>
        <header>
          <Contents {...at} />
          {!isEmbedded && (
            <Button
              label="Overview"
              icon="gallery"
              kind="quiet"
              onClick={() => {
                isOverviewOpen.value = true;
              }}
            />
          )}
          {!isEmbedded && (
            <Button label="Open in Explore" icon="external" kind="quiet" onClick={openInExplore} />
          )}
        </header>
        <Step key={at} {...at} />
      </article>
      <Navigation {...at} />
      <Overview />
      <span class="unseen" role="status">
        {position}
      </span>
    </div>
  );
}
