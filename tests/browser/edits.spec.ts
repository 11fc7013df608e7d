// The page's controls make the edits that Rust defines, so nothing that belongs to a body is left behind.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { EMPTY_PAGE } from "./support/client.ts";
import { expect, output, ROOT, solved, test } from "./support/index.ts";
import {
  button,
  drag,
  enterNumber,
  exported,
  openFile,
  pointIn,
  table,
  unfold,
  viewHost,
  visit,
} from "./support/page.ts";

const fixture = (path) => readFileSync(join(ROOT, "tests/fixtures", path));
const box = (page, name) => page.getByRole("textbox", { name, exact: true });
const choose = (page, name, option) => page.getByLabel(name, { exact: true }).selectOption(option);

async function joules(page) {
  await solved(page);
  return output(page, "energy");
}

async function magnetization(page) {
  await solved(page);
  return table(await exported(page, "Result as CSV")).map(({ mx, my, mz }) => [mx, my, mz]);
}

test("a file becomes a part with all that was set for its regions", async ({ page, app }) => {
  await visit(page, `${app.url}?resolution=3`);
  await openFile(page, "touching.msh", fixture("magnets/touching.msh"));
  await enterNumber(page, "Ms of north", 1.3e6);
  await unfold(page, "Per region");
  await choose(page, "Its state", "Vortex");
  const before = await joules(page);
  await choose(page, "File", "Several parts");
  await expect(box(page, "Name")).toHaveValue("part 1");
  expect((await joules(page)) / before).toBeCloseTo(1, 6);
});

test("a shape becomes a part at its size, whose Ms is copied and can be cleared", async ({
  page,
  app,
}) => {
  await visit(page, `${app.url}?shape=box:30,20,10&resolution=4`);
  await choose(page, "Shape", "Several parts");
  await expect(box(page, "Size y")).toHaveValue("20");
  await unfold(page, "Materials");
  await box(page, "Ms of part 1").fill("1,5 T");
  await page.keyboard.press("Enter");
  await button(page, "Add a part").click();
  await expect(box(page, "Ms of part 2")).toHaveValue("1.19366e6");

  await button(page, "Clear the Ms of part 2").click();
  await expect(box(page, "Ms of part 2")).toHaveValue("8e5");
  await box(page, "Ms of part 1").fill("");
  await page.keyboard.press("Enter");
  await expect(box(page, "Ms of part 1")).toHaveValue("8e5");
});

test("paint stays on its part when the gap changes", async ({ page, app }) => {
  await visit(page, `${app.url}?part=a=box:9,9,2&part=b=box:9,9,9&gap=b=z:1&resolution=6`);
  await button(page, "Brush").click();
  const view = viewHost(page);
  await drag(page, await pointIn(view, 0.47, 0.42), await pointIn(view, 0.53, 0.45));
  const painted = await magnetization(page);
  expect(painted.slice(-216).some(([, , mz]) => mz < 0)).toBe(true);
  await enterNumber(page, "Gap", 30);
  expect(await magnetization(page)).toEqual(painted);
});

test("choosing a material is one undo step", async ({ page, app }) => {
  await visit(page, `${app.url}?shape=box:20,20,20&resolution=3`);
  const before = await joules(page);
  await unfold(page, "Simulation");
  await choose(page, "Material", "Iron");
  expect((await joules(page)) / before).toBeCloseTo((1.71 / 0.8) ** 2, 6);
  await button(page, "Undo").click();
  await expect(page.getByLabel("Material", { exact: true })).toContainText("None yet");
  await expect(button(page, "Undo")).toBeDisabled();
  expect(await joules(page)).toBe(before);
});

test("a relaxed vortex is still a vortex when the box's sizes are swapped", async ({
  page,
  app,
}) => {
  await visit(page, `${app.url}?shape=box:100,60,20&resolution=11&m=vortex&material=permalloy`);
  await button(page, "Relax").click();
  await expect(page.locator(".simulation")).toContainText("Relaxed");
  const relaxed = await joules(page);
  await enterNumber(page, "Size x", 60);
  await enterNumber(page, "Size y", 100);
  expect((await joules(page)) / relaxed).toBeCloseTo(1, 0);
  await expect(page.locator("body")).toContainText("stretched with the shape, and interpolated");
  await expect(page.locator("body")).not.toContainText("Relaxed");
});

test("a file of another mesh can be chosen as the state", async ({ page, app }) => {
  await visit(page, `${app.url}?shape=box:40,8,8&resolution=7`);
  await choose(page, "State", "From a file…");
  const file = {
    name: "graded.ovf",
    mimeType: "text/plain",
    buffer: fixture("meeting/graded.ovf"),
  };
  await page.getByLabel("The file of a state").setInputFiles(file);
  await expect(page.locator("body")).toContainText('The state in "graded.ovf" is interpolated');
  const before = await joules(page);
  await page.reload();
  expect(await joules(page)).toBe(before);
});

test("a simulated and painted assembly of version 1 opens from a link and from storage", async ({
  page,
  app,
}) => {
  const wanted = table(fixture("experiments/v1-parts.csv")).flatMap(({ mx, my, mz }) => [
    mx,
    my,
    mz,
  ]);
  const expectWholeAfterAMove = async () => {
    await enterNumber(page, "Gap", 40);
    const got = (await magnetization(page)).flat();
    expect(Math.max(...wanted.map((value, at) => Math.abs(value - got[at])))).toBeLessThan(1e-9);
    await expect(page.locator("summary", { hasText: "Simulation" })).toContainText(
      "Permalloy, 10 mT",
    );
  };
  await visit(page, app.url + String(fixture("experiments/v1-parts.link.txt")).trim());
  await expectWholeAfterAMove();

  // The release kept the experiment in localStorage, and its files in IndexedDB.
  const { experiment, files } = JSON.parse(fixture("experiments/v1-parts.tetrapole.json"));
  const [[id, packed]] = Object.entries(files);
  const bytes = [...inflateSync(Buffer.from(packed, "base64"))];
  await page.route("**/blank.html", (route) =>
    route.fulfill({ contentType: "text/html", body: EMPTY_PAGE }),
  );
  await page.goto(`${app.url}blank.html`);
  await page.evaluate(
    async ([value, id, bytes]) => {
      localStorage.clear();
      localStorage.setItem("tetrapole:experiment", JSON.stringify({ version: 1, value }));
      const opening = indexedDB.open("tetrapole-files");
      await new Promise((resolve) => opening.addEventListener("success", resolve));
      const writing = opening.result.transaction("files", "readwrite");
      writing.objectStore("files").put({ id, bytes: Uint8Array.from(bytes), opened: Date.now() });
      await new Promise((resolve) => writing.addEventListener("complete", resolve));
    },
    [experiment, id, bytes],
  );
  await visit(page, app.url);
  await expectWholeAfterAMove();
});
