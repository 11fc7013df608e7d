// The Lab's studies and comparisons. A study's state travels with each request.

import type { Settings } from "../../model/index.ts";
import type { Comparison, Outcome, Study, StudyResults } from "../../model/study.ts";
import type { Context } from "../context.ts";

interface SoFar {
  readonly study: Study;
  readonly rows: readonly Outcome[];
}

const text = JSON.stringify;

export const labRequests = {
  outlineStudy(context: Context, study: Study): StudyResults {
    return JSON.parse(context.wasm.outlineStudy(text(study), text(context.experiment())));
  },

  advanceStudy({ session, experiment, progress }: Context, { study, rows }: SoFar): StudyResults {
    return JSON.parse(session.advanceStudy(text(study), text(experiment()), text(rows), progress));
  },

  studyCsv(context: Context, { study, rows }: SoFar): string {
    return context.wasm.studyCsv(text(study), text(context.experiment()), text(rows));
  },

  compare({ session, experiment, progress }: Context, sides: [Settings, Settings]): Comparison {
    const { figures, u, h } = session.compare(text(experiment()), text(sides), progress);
    return { ...JSON.parse(figures), u, h };
  },
};
