// Every kind of request. To add some, write a file in `requests/` and spread it here.

import { experimentRequests } from "./requests/experiment.ts";
import { fieldRequests } from "./requests/field.ts";
import { accountRequests, inspectRequests } from "./requests/inspect.ts";
import { labRequests } from "./requests/lab.ts";
import { learnRequests } from "./requests/learn.ts";
import { solveRequests } from "./requests/solve.ts";

export const handlers = {
  ...accountRequests,
  ...experimentRequests,
  ...fieldRequests,
  ...inspectRequests,
  ...solveRequests,
  ...labRequests,
  ...learnRequests,
};

type Handlers = typeof handlers;
export type Kind = keyof Handlers;
export type Args<K extends Kind> = Parameters<Handlers[K]>[1];
export type Value<K extends Kind> = Awaited<ReturnType<Handlers[K]>>;
