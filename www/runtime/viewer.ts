// Loads the viewer's module, on the main thread.

import * as viewer from "../../pkg/viewer/viewer.js";
import { compile } from "./compile.ts";

export type ViewerModule = typeof viewer;

let loading: Promise<ViewerModule> | undefined;

/** The module's exports. It is fetched once, however often this is called. */
export function loadViewer(): Promise<ViewerModule> {
  loading ??= compile(new URL("./viewer/viewer_bg.wasm", import.meta.url)).then(async (module) => {
    await viewer.default({ module_or_path: module });
    return viewer;
  });
  return loading;
}
