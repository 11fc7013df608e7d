// The static site of `cargo xtask dist`.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { CUBE_ENERGY } from "../browser/support/api.ts";
import { expect, output, ROOT, solved } from "../browser/support/index.ts";
import { CUBE, test } from "./support.ts";

test.use({ serviceWorkers: "allow" });

test("the zip holds the folder, and solves on a plain host", async ({
  page,
  folder,
  startHost,
}) => {
  const files = unzipSync(readFileSync(join(ROOT, "dist/tetrapole.zip")));
  for (const [path, bytes] of Object.entries(files).filter(([path]) => !path.endsWith("/"))) {
    expect(readFileSync(join(ROOT, "dist", path)).equals(bytes), path).toBe(true);
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const { url } = await startHost({ root: folder });
  await page.goto(`${url}tetrapole/${CUBE}`, { waitUntil: "commit" });
  await solved(page);
  expect(await output(page, "energy_reduced")).toBeCloseTo(CUBE_ENERGY[11], 3);
  expect(await output(page, "threads")).toBe(2);
});

test.describe("without the service worker", () => {
  test.use({ serviceWorkers: "block" });

  test("the first solved view downloads at most 2.2 MB, gzipped", async ({ page, startHost }) => {
    const sizes = new Map<string, number>();
    const host = await startHost({
      root: join(ROOT, "dist/tetrapole"),
      isolated: true,
      edit(path, bytes) {
        if (bytes) sizes.set(path, gzipSync(bytes).length);
        return bytes;
      },
    });
    await page.goto(host.url, { waitUntil: "networkidle" });
    await solved(page);
    await expect.poll(() => [...sizes.keys()]).toContain("pkg/viewer/viewer_bg.wasm");
    const total = [...sizes.values()].reduce((sum, size) => sum + size);
    console.log(`The first solved view downloads ${total} bytes, gzipped.`);
    expect(total, [...sizes].join("\n")).toBeLessThanOrEqual(2_200_000);

    await test.step("the shipped module reads a file", async () => {
      const plate = join(ROOT, "tests/fixtures/magnets/plate.msh");
      await page.locator("input[type=file]").first().setInputFiles(plate);
      await expect.poll(() => output(page, "vertices")).toBe(32);
    });
  });
});
