// Long work where it meets other long work, Cancel, another experiment or a reload.

import type { Page } from "@playwright/test";
import { expect, output, solved, test } from "./support/index.ts";
import { button, energy, enterNumber, exported, openFile, unfold, visit } from "./support/page.ts";

test.use({ viewport: { width: 1000, height: 600 }, reducedMotion: "reduce" });

const BAR = "?shape=box:40,16,8&resolution=5&m=along:1,1,1";
const PERMALLOY = `${BAR}&material=permalloy`;

const dock = (page: Page) => page.getByRole("region", { name: "Simulation" });
const integral = (page: Page) => page.locator("output[name=integrated_energy]");
const simulatedNote = (page: Page) => page.getByText("m is what a simulation made");

async function play(page: Page, until = 2e-11): Promise<void> {
  await button(page, "Play").click();
  await expect.poll(() => output(page, "time")).toBeGreaterThan(until);
}

async function pause(page: Page): Promise<void> {
  await button(page, "Pause").click();
  await solved(page);
}

/** Keeps the page's worker busy for minutes. */
async function startLongSolve(page: Page): Promise<void> {
  await enterNumber(page, "Resolution value", 50);
  await expect(page.locator(".doing")).toContainText("Solving");
}
const SLOW_WHEN_FINE = "?shape=sphere&resolution=3&method=direct&material=permalloy";

test("without threads, Play during the integral keeps the worker", async ({ page, startHost }) => {
  const { url } = await startHost();
  await visit(page, `${url}?shape=box&resolution=16&m=random&material=permalloy`);
  const [worker] = page.workers();
  await expect(page.getByText(/Integrating: \d+%/)).toBeVisible({ timeout: 90_000 });
  await play(page, 0);
  await pause(page);
  await expect(simulatedNote(page)).toBeVisible();
  expect(page.workers()).toContain(worker);
});

test("Pause and Cancel reach a run that waits for a solve", async ({ page }) => {
  await visit(page, SLOW_WHEN_FINE);
  const before = await energy(page);
  for (const stops of [["Pause", "Cancel"], ["Cancel"]]) {
    await startLongSolve(page);
    await button(page, "Play").click();
    for (const name of stops) {
      await button(page, name).click();
      await expect(button(page, "Play")).toBeVisible();
    }
    expect(await energy(page)).toBe(before);
    await expect(simulatedNote(page)).toBeHidden();
  }
});

test("cancelling a sweep leaves the energy and the forces to arrive", async ({ page }) => {
  await visit(page, "?shape=pair&resolution=4&m=random");
  await unfold(page, "Sweep");
  await enterNumber(page, "Steps", 200);
  await button(page, "Run the sweep").click();
  // Each new result needs a new sampled error and a new integral, which Cancel must not take along.
  await page.getByLabel("State", { exact: true }).selectOption("Vortex");
  await expect(page.locator(".doing")).toContainText("Sweep");
  await button(page, "Cancel").click();
  await solved(page);
  for (const name of ["error", "integrated_energy", "force"])
    await expect(page.locator(`output[name=${name}]`)).toBeVisible();
});

test("cancelling a slice leaves the energy to arrive", async ({ page }) => {
  await visit(page, "?shape=box&resolution=12&m=random");
  await page.getByRole("checkbox", { name: "Slice" }).check();
  // The slice may be over within a second, so the page itself watches for it.
  await page.waitForFunction(() => {
    const isSlicing = document.querySelector(".doing")?.textContent.startsWith("Slice");
    if (isSlicing) document.querySelector<HTMLElement>(".busy button")?.click();
    return isSlicing;
  });
  await expect(integral(page)).toBeVisible({ timeout: 90_000 });
});

test("a run that Learn interrupts stays with the user's experiment", async ({ page }) => {
  await visit(page, PERMALLOY);
  const vertices = await output(page, "vertices");
  await play(page);
  await button(page, "Learn").click();
  await expect(page).toHaveURL(/lesson=/);
  await solved(page);
  await expect(page.locator(".shell")).toHaveAttribute("data-mode", "learn");
  await button(page, "Explore").click();
  await expect(simulatedNote(page)).toBeVisible();
  await solved(page);
  expect(await output(page, "time")).toBeGreaterThan(2e-11);
  await visit(page, "");
  expect(await output(page, "vertices")).toBe(vertices);
  await expect(simulatedNote(page)).toBeVisible();
});

test("a run never writes into the experiment that replaces its own, however alike", async ({
  page,
}) => {
  await visit(page, PERMALLOY);
  const [start, file] = [await energy(page), await exported(page, "Experiment file")];
  await play(page);
  await openFile(
    page,
    "same.tetrapole.json",
    String(file).replace(/"alpha": ?[\d.]+/, '"alpha":1'),
  );
  await expect(button(page, "Play")).toBeVisible();
  expect(await energy(page)).toBe(start);
  await button(page, "Undo").click();
  await expect(simulatedNote(page)).toBeVisible();
  await button(page, "Recent").click();
  await expect(page.locator(".recent li")).toHaveCount(2);
});

test("Undo during a run leaves the run to Redo", async ({ page }) => {
  await visit(page, PERMALLOY);
  const start = await energy(page);
  await enterNumber(page, "Resolution value", 6);
  await play(page);
  await button(page, "Undo").click();
  expect(await energy(page)).toBe(start);
  for (const _ of [1, 2]) await button(page, "Redo").click();
  await expect(simulatedNote(page)).toBeVisible();
});

test("Relaxed holds only for its own inputs, and Relax is one undo step", async ({ page }) => {
  await visit(page, BAR);
  await button(page, "Relax").click();
  await expect(dock(page)).toContainText("Relaxed");
  await solved(page);
  await unfold(page, "Simulation");
  await unfold(page, "Material and elements");
  const changes = [
    () => enterNumber(page, "Ms", 5e5),
    () => enterNumber(page, "Applied field value", 100),
    () => page.getByRole("radio", { name: "µm" }).first().check({ force: true }),
    () => enterNumber(page, "Size x", 50),
  ];
  for (const change of changes) {
    await change();
    await solved(page);
    await expect(dock(page)).not.toContainText("Relaxed");
    await button(page, "Undo").click();
    await expect(dock(page)).toContainText("Relaxed");
  }
  await button(page, "Undo").click();
  await expect(dock(page)).toContainText("has changed since this run");
  await expect(dock(page)).not.toContainText("Relaxed");
  await expect(button(page, "Undo")).toBeDisabled();
});

test("Play relaxes first unless it goes on, so also on another mesh", async ({ page }) => {
  /** The rows of t, mx, my, mz. A relaxed bar lies along x, and the field then turns it to y. */
  const rows = async () =>
    String(await exported(page, "Simulation as CSV"))
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => row.split(",").map(Number));
  await visit(page, `${PERMALLOY}&field=0,0.1,0&alpha=1`);
  await unfold(page, "Simulation");
  await unfold(page, "Loop and more");
  await page.getByLabel("Relax without the field before Play").check();
  await play(page);
  await pause(page);
  const first = await rows();
  await play(page, (await output(page, "time")) + 2e-11);
  await pause(page);
  const second = await rows();
  expect(second.slice(0, first.length)).toEqual(first);
  expect(second[first.length][2]).toBeGreaterThan(0.9 * first[first.length - 1][2]);
  await enterNumber(page, "Resolution value", 6);
  await solved(page);
  await play(page);
  await pause(page);
  for (const [, mx] of [first[0], (await rows())[0]]) expect(mx).toBeGreaterThan(0.99);
});

test("a reload brings back a sweep, a loop and a run under way", async ({ page }) => {
  await visit(page, PERMALLOY);
  await unfold(page, "Sweep");
  await enterNumber(page, "Steps", 3);
  for (const name of ["Run the sweep", "Loop"]) {
    await button(page, name).click();
    await solved(page);
  }
  const tables = async () => [
    await exported(page, "Sweep as CSV"),
    await exported(page, "Simulation as CSV"),
  ];
  const before = await tables();
  await page.reload();
  await solved(page);
  expect(await tables()).toEqual(before);
  await expect(dock(page)).not.toContainText("has changed");

  await play(page, 4e-10);
  await page.reload();
  await solved(page);
  const time = await output(page, "time");
  expect(time).toBeGreaterThan(1e-10);
  await expect(button(page, "Use this moment")).toBeHidden();
  await button(page, "Play").click();
  await pause(page);
  expect(await output(page, "time")).toBeGreaterThanOrEqual(time);
});

test("a reload brings back the Lab's points", async ({ page }) => {
  await visit(page, "?resolution=3&mode=lab&study=macrospin");
  await button(page, "Run").click();
  await expect(page.locator(".lab-progress")).toContainText("9 of 9");
  await solved(page);
  await page.reload();
  await expect(page.locator(".lab-progress")).toContainText("9 of 9");
});

test("a point of problem 4 opens with its first relaxation", async ({ page }) => {
  await visit(page, "?resolution=3&mode=lab&study=problem4");
  // The study takes minutes, so its worker gets the requests of a quick one.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, transfer: never) {
      if (message.name === "advance_study") message.argument.study.name = "macrospin";
      postMessage.call(this, message, transfer);
    };
  });
  await button(page, "Run").click();
  await expect(page.locator(".lab-progress")).toContainText("9 of 9");
  await page.locator("button[title^=Open]").first().dispatchEvent("click");
  await expect(page.getByLabel("Relax without the field before Play")).toBeChecked();
});

test("a sweep that is started during a solve varies the new experiment", async ({ page }) => {
  await visit(page, "?shape=disk&resolution=3");
  await unfold(page, "Sweep");
  await enterNumber(page, "Steps", 2);
  await page.getByLabel("Vary").selectOption("height");
  await page.evaluate(() => {
    const shape = document.querySelector("select[aria-label=Shape]") as HTMLSelectElement;
    shape.value = "sphere";
    shape.dispatchEvent(new Event("change"));
    [...document.querySelectorAll("button")]
      .find((one) => one.textContent === "Run the sweep")
      ?.click();
  });
  await expect(page.getByRole("region", { name: "The sweep's plot" })).toBeVisible();
  await solved(page);
});

test("after a reload during a long solve, Cancel keeps the user's experiment", async ({ page }) => {
  await visit(page, SLOW_WHEN_FINE);
  const before = await energy(page);
  await startLongSolve(page);
  await page.reload();
  await expect(page.getByRole("slider", { name: "Resolution" })).toHaveValue("50");
  await button(page, "Cancel").click();
  expect(await energy(page)).toBe(before);

  // An experiment that has no earlier result to go back to stays, unsolved.
  await page.goto(SLOW_WHEN_FINE.replace("resolution=3", "resolution=50"));
  await expect(page.getByRole("slider", { name: "Resolution" })).toHaveValue("50");
  await page.reload();
  await expect(page.getByRole("slider", { name: "Resolution" })).toHaveValue("50");
  await button(page, "Cancel").click();
  await button(page, "Solve").click();
  await button(page, "Cancel").click();
  await enterNumber(page, "Resolution value", 3);
  expect(await energy(page)).toBe(before);
});

test("a very large experiment outlasts a reload, and opens from Recent beside the others", async ({
  page,
}) => {
  await visit(page, BAR);
  await enterNumber(page, "Resolution value", 4);
  await solved(page);
  const saved = JSON.parse(String(await exported(page, "Experiment file")));
  (saved.experiment ?? saved).view = { notes: "x".repeat(6e6) };
  (saved.experiment ?? saved).body.resolution = 6;
  await openFile(page, "large.tetrapole.json", JSON.stringify(saved));
  await expect(page.getByRole("slider", { name: "Resolution" })).toHaveValue("6");
  const large = await energy(page);
  await page.reload();
  expect(await energy(page)).toBe(large);
  await visit(page, "?resolution=3");
  await button(page, "Recent").click();
  await expect(page.locator(".recent li")).toHaveCount(2);
  await page.getByRole("button", { name: /resolution 6/ }).click();
  await expect(page.getByRole("slider", { name: "Resolution" })).toHaveValue("6");
  expect((await exported(page, "Experiment file")).length).toBeGreaterThan(6e6);
});

test("another shape leaves an assembly in Recent", async ({ page }) => {
  await visit(page, BAR);
  for (const shape of ["Several parts", "Sphere"]) {
    await page.getByLabel("Shape", { exact: true }).selectOption(shape);
    await solved(page);
  }
  await button(page, "Recent").click();
  await expect(page.locator(".recent strong")).toHaveText(["Sphere", /parts?$/]);
});

test("a reload right after a change of mode stays in the new mode", async ({ page }) => {
  await visit(page, `${BAR}&mode=lab`);
  await button(page, "Explore").evaluate((tab: HTMLElement) => {
    tab.click();
    location.reload();
  });
  await page.waitForFunction(() => performance.getEntriesByType("navigation")[0].type === "reload");
  await expect(page.locator("[data-mode=explore]")).toBeVisible();
});
