// One thread of rayon's pool.

import { initSync, wbg_rayon_start_worker } from "../../pkg/threads/solver.js";
import { errorMessage, reportCrash } from "./crash.ts";
import type { ThreadStart } from "./pool.ts";

self.onmessage = ({ data }: MessageEvent<ThreadStart>) => {
  try {
    initSync({ module: data.module, memory: data.memory });
  } catch (error) {
    return self.postMessage(errorMessage(error));
  }
  self.postMessage(null);
  try {
    // Runs rayon's jobs until the worker is terminated.
    wbg_rayon_start_worker(data.receiver);
  } catch (error) {
    reportCrash(data.crashChannel, error);
  }
};
