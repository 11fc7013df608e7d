// Bundles www/ into pkg/. Every script lands directly in pkg/, so `import.meta.url` is that folder
// in all of them.

import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { build } from "esbuild";
import { writeLicenses } from "./licenses.js";
import { writeRelease } from "./release.js";

const quick = process.argv.includes("--quick");

/** wasm-bindgen-rayon's own starter waits for ever on a thread that fails, so ours replaces it. */
const ownPool = {
  name: "own-pool",
  setup(bundler) {
    const path = resolve("www/runtime/pool.ts");
    bundler.onResolve({ filter: /workerHelpers\.no-bundler\.js$/ }, () => ({ path }));
  },
};

/** `import files from "folder:./lessons"` gives each file's text, by name and in order. */
const folders = {
  name: "folders",
  setup(bundler) {
    bundler.onResolve({ filter: /^folder:/ }, ({ path, resolveDir }) => ({
      path: relative(".", resolve(resolveDir, path.slice("folder:".length))),
      namespace: "folder",
    }));
    bundler.onLoad({ filter: /^/, namespace: "folder" }, ({ path }) => {
      const names = readdirSync(path).filter((name) => /^\w.*\w$/.test(name));
      const texts = names.sort().map((name) => [name, readFileSync(join(path, name), "utf8")]);
      return { contents: `export default ${JSON.stringify(Object.fromEntries(texts))}` };
    });
  },
};

/** Builds each entry as `pkg/NAME.js`. */
function bundle(entryPoints, options = {}) {
  return build({
    entryPoints,
    outdir: "pkg",
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: !quick,
    sourcemap: quick,
    loader: { ".webp": "file", ".woff2": "file", ".gz": "file" },
    plugins: [ownPool, folders],
    metafile: true,
    logLevel: "warning",
    ...options,
  });
}

function removeOldBundles() {
  for (const entry of readdirSync("pkg", { withFileTypes: true })) {
    if (entry.isFile() && entry.name !== "README.md") rmSync(join("pkg", entry.name));
  }
}

/** The package's types, and the generated ones that they refer to. Constants have no place there. */
function writeTypes() {
  const [api, generated] = ["api/public", "model/generated"].map((name) =>
    readFileSync(`www/${name}.ts`, "utf8"),
  );
  writeFileSync("pkg/index.d.ts", api.replace("../model/generated.ts", "./generated.js"));
  writeFileSync("pkg/generated.d.ts", generated.split("\nexport const ")[0]);
}

const workers = readdirSync("www", { recursive: true })
  .filter((path) => /(^|\.)worker\.ts$/.test(basename(path)))
  .map((path) => [basename(path, ".ts"), join("www", path)]);

removeOldBundles();
try {
  const results = await Promise.all([
    bundle({ main: "www/app/main.tsx" }, { splitting: true }),
    // Each in one piece: a worker starts sooner, and other bundlers can take it as it is.
    bundle({ index: "www/api/index.ts", ...Object.fromEntries(workers) }),
    bundle({ "service-worker": "www/runtime/offline/main.ts" }, { format: "iife" }),
    bundle({ "check-browser": "www/runtime/check-browser.js" }, { format: "iife", target: "es5" }),
    bundle({ cli: "www/server/cli.ts" }, { platform: "node", minify: false }),
  ]);
  if (!quick) writeLicenses(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
} catch (error) {
  // esbuild has printed its own errors.
  if (!error.errors) throw error;
  process.exit(1);
}
writeTypes();
writeRelease(".");
