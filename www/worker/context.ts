import type { Session } from "../../pkg/threads/solver.js";
import type { Experiment } from "../model/index.ts";
import type { SolverModule } from "../runtime/solver.ts";

/** What a handler works with. Typed arrays in its result move to the page without a copy. */
export interface Context {
  readonly wasm: SolverModule;
  /** Holds the request's files, and whatever it computed last. */
  readonly session: Session;
  /** The experiment that the request is about. Throws if there is none yet. */
  experiment(): Experiment;
  /** The session with that experiment solved, which costs nothing if it already is. */
  solved(): Session;
  /** May be called at any rate. */
  progress(stage: string, fraction: number): void;
}
