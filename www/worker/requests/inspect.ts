// The Traversal mode's questions. Those in `inspectRequests` go to a worker of the mode's own, so
// that they never wait for a solve. Those in `accountRequests` go to the worker that has the plan.

import type { Debugger } from "../../../pkg/threads/solver.js";
import type { BodyArrays, Settings } from "../../model/index.ts";
import type * as T from "../../traversal/types.ts";
import type { Context } from "../context.ts";

let held: Debugger | undefined;
let hasBody = false;

function debuggerOf({ wasm }: Context): Debugger {
  held ??= new wasm.Debugger();
  return held;
}

function describe(shown: Debugger): { tree: T.Tree; overview: T.Overview } {
  return { tree: shown.tree(), overview: JSON.parse(shown.overview()) };
}

const json = JSON.stringify;

export const inspectRequests = {
  /** Without `body`, keeps the last one, and gives null if this worker has none. */
  decide(context: Context, args: { settings: Settings; body?: BodyArrays & { ms: Float64Array } }) {
    const [own, { settings, body }] = [debuggerOf(context), args];
    if (body) own.setBody(body.points, body.tets, body.ms);
    hasBody ||= body !== undefined;
    if (!hasBody) return null;
    own.decide(json(settings));
    return describe(own);
  },

  openTrace(context: Context, bytes: Uint8Array) {
    debuggerOf(context).open(new TextDecoder().decode(bytes));
    return describe(debuggerOf(context));
  },

  writeTrace(context: Context, _: null) {
    return debuggerOf(context).write() as Uint8Array<ArrayBuffer>;
  },

  reach(context: Context, args: { subject: T.Subject; direction: T.Direction }): T.Reach {
    const { lists, kinds } = debuggerOf(context).reach(json(args.subject), json(args.direction));
    return { ...JSON.parse(lists), kinds };
  },

  pair(context: Context, [target, source]: T.Pair): T.PairReport {
    return JSON.parse(debuggerOf(context).pair(target, source));
  },

  overhang(context: Context, cell: number): T.Overhang | null {
    return JSON.parse(debuggerOf(context).overhang(cell));
  },

  /** The pair of cells that joins two vertices. */
  between(context: Context, [target, source]: T.Pair): T.Entry | null {
    return JSON.parse(debuggerOf(context).between(target, source));
  },

  perVertex(context: Context, measure: T.Measure): Float64Array {
    return debuggerOf(context).perVertex(json(measure));
  },

  matrix(context: Context, window: T.MatrixWindow & { pixels: number }): Uint16Array {
    return debuggerOf(context).matrix(json(window));
  },

  timeline(context: Context, stretches: number): T.Timeline {
    return JSON.parse(debuggerOf(context).timeline(stretches));
  },

  frame(context: Context, args: { from: number; how: T.Move; stops: T.Breakpoints }): T.Frame {
    return JSON.parse(debuggerOf(context).frame(args.from, json(args.how), json(args.stops)));
  },

  audit(context: Context, _: null): T.Audit {
    return JSON.parse(debuggerOf(context).audit());
  },

  pin(context: Context, isPinned: boolean): void {
    debuggerOf(context).pin(isPinned);
  },

  compareWithPin(context: Context, _: null): T.Comparison {
    return JSON.parse(debuggerOf(context).compare());
  },
};

export const accountRequests = {
  ledger(context: Context, vertex: number): T.Ledger {
    return JSON.parse(context.solved().ledger(vertex));
  },

  convergence(context: Context, [target, source]: T.Pair): T.Convergence {
    return JSON.parse(context.solved().convergence(target, source));
  },

  /** Takes two vertices. */
  operatorChain(context: Context, [target, source]: T.Pair): T.Chain {
    return JSON.parse(context.solved().chain(target, source));
  },

  exactPotential(context: Context, _: null): T.Reference {
    const { u, standIn } = context.solved().reference(context.progress);
    return { u, standIn: JSON.parse(standIn) };
  },
};
