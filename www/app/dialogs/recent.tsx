import { useState } from "preact/hooks";
import { type Experiment, methodOf } from "../../model";
import { Button, Note } from "../../ui";
import { runTask } from "../activity";
import { bodyName, METHOD_NAMES, stateName } from "../describe";
import { showDialog } from "../display";
import { forgetRecent, MOST_RECENTS, type Recent, recents } from "../recent";
import { openExperiment } from "../snapshot";
import { client } from "../solver";
import { unpack } from "../storage";
import { modeId, setMode, version } from "../store";

const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

function details(experiment: Experiment): string {
  const { body, magnetization, solver } = experiment;
  const { length } = magnetization.strokes;
  const parts = [
    "shape" in body && body.shape.sizes.join(" × "),
    "resolution" in body && `resolution ${body.resolution}`,
    stateName(magnetization.state),
    length > 0 && "painted",
    `${METHOD_NAMES[methodOf(experiment)]}, θ ${solver.theta}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

async function open({ id, experiment: packed }: Recent): Promise<void> {
  showDialog(null);
  await runTask("Opening", async (task) => {
    const experiment = await unpack(packed);
    const checked = await client.complete(experiment, task);
    openExperiment(checked, id);
    if (modeId.peek() === "learn") setMode("explore");
  });
}

export function RecentExperiments() {
  const [list, setList] = useState(recents);
  const remove = ({ id }: Recent) => {
    forgetRecent(id);
    setList(recents());
  };
  return (
    <>
      <Note>
        This browser keeps the last {MOST_RECENTS} experiments that you edited or opened from a
        file, with their files. {list.length === 0 && "There are none yet."}
      </Note>
      <ul class="recent">
        {list.map((entry) => {
          const name = bodyName(entry.experiment.body);
          const isOpen = entry.id === version.value.id;
          return (
            <li key={entry.id}>
              <button type="button" aria-current={isOpen} onClick={() => open(entry)}>
                <strong>{name}</strong>
                <span class="note">
                  {isOpen ? "Open now" : entry.time > 0 && WHEN.format(entry.time)}
                </span>
                <span class="note">{details(entry.experiment)}</span>
              </button>
              <Button
                label={`Remove ${name}`}
                icon="close"
                iconOnly
                kind="quiet"
                disabled={isOpen}
                onClick={() => remove(entry)}
              />
            </li>
          );
        })}
      </ul>
    </>
  );
}
