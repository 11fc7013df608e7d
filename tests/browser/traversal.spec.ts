// The Traversal mode, as a user drives it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { accessibilityViolations, expect, output, ROOT, solved, test } from "./support/index.ts";

const BAR = "?shape=box:80,20,10&resolution=25&jitter=0.3&m=vortex&theta=0.7&leaf=8&mode=traversal";

test.use({ reducedMotion: "reduce" });

const tab = (page: Page, name: string) =>
  page.getByRole("navigation", { name: "Traversal views" }).getByRole("button", { name }).click();
const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name }).click();
const box = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });
const decision = (page: Page) => page.locator('output[name="decision"]');
const subject = (page: Page) => page.locator("[data-subject]");
const legend = (page: Page) => page.locator(".view-legends");

async function enter(page: Page, name: string, value: number): Promise<void> {
  await box(page, name).fill(String(value));
  await box(page, name).press("Enter");
  await box(page, name).blur();
}

async function open(page: Page, address: string): Promise<void> {
  await page.goto(address);
  await solved(page);
  await expect(subject(page)).toBeVisible();
}

/** The lists on show are the solver's, and the listed parts add up to its potential. */
async function expectTheSolversOwn(page: Page): Promise<void> {
  await solved(page);
  await expect(page.locator(".sum:not(.stale) output[name=ledger_solver]")).toBeVisible();
  expect(await output(page, "traversal_far")).toBe(await output(page, "m2l_pairs"));
  expect(await output(page, "traversal_near")).toBe(await output(page, "near_pairs"));
  const [near, far, u] = await Promise.all(
    ["near", "far", "solver"].map((part) => output(page, `ledger_${part}`)),
  );
  expect(far).not.toBe(0);
  expect(Math.abs(near + far - u)).toBeLessThan(1e-3 * (Math.abs(near) + Math.abs(far)));
}

test("a vertex is picked, a pair inspected, and theta moved past its flip", async ({ page }) => {
  await open(page, BAR);
  const first = await subject(page).getAttribute("data-subject");
  await expect(legend(page)).toContainText("Near (P2P)");
  await page.locator(".view-host canvas").click();
  await expect(subject(page)).not.toHaveAttribute("data-subject", String(first));
  const vertex = await box(page, "Vertex").inputValue();
  await expect(legend(page)).toContainText(`Target: vertex ${vertex}`);
  await expectTheSolversOwn(page);
  expect(await accessibilityViolations(page)).toEqual([]);

  const leaf = await box(page, "In cell").inputValue();
  await page.keyboard.press("u");
  await expect(subject(page)).toHaveAttribute("data-subject", `cell ${leaf}`);
  await page.keyboard.press("u");
  await expect(legend(page)).toContainText("Decided further down");
  await page.keyboard.type("dd");
  await expect(subject(page)).toHaveAttribute("data-subject", `vertex ${vertex}`);

  await page
    .getByRole("table", { name: /^Most error/ })
    .locator("tbody button")
    .first()
    .click();
  await expect(decision(page)).toHaveText("Far (M2L)");
  await expect(page.getByRole("img", { name: /^Relative error by order/ })).toBeVisible();
  const flip = await output(page, "flip_theta");
  expect(flip).toBeLessThan(0.7);
  expect(await accessibilityViolations(page)).toEqual([]);
  await press(page, /^Set θ to/);
  await expect(decision(page)).toHaveText(/^(Split|Near)/);
  expect(Number(await box(page, "Theta value").inputValue())).toBeLessThan(flip);
  await enter(page, "Theta value", flip + 1e-6);
  await expect(decision(page)).toHaveText("Far (M2L)");

  const pair = await Promise.all(
    ["Target cell", "Source cell"].map((n) => box(page, n).inputValue()),
  );
  await press(page, "Show it on the timeline");
  await expect(page.getByRole("button", { name: `Inspect ${pair.join(" ← ")}` })).toBeVisible();
});

test("the timeline stops at breakpoints, and ends with the solver's counts", async ({ page }) => {
  await open(page, BAR);
  await tab(page, "Steps");
  const step = async () => Number(await page.locator("[data-step]").getAttribute("data-step"));
  await expect(decision(page)).toHaveText(/^Split/);
  await page.getByLabel("Decision", { exact: true }).selectOption("far");
  await page.getByLabel("Speed").selectOption("1000");
  await press(page, "Play (K)");
  await expect(page.getByText("Breakpoint", { exact: true })).toBeVisible();
  await expect(page.getByRole("button", { name: "Play (K)" })).toBeVisible();
  await expect(page.locator(".pseudocode [aria-current]")).toContainText("M2L");
  expect(await output(page, "steps_far")).toBe(1);
  const stopped = await step();
  await page.keyboard.press(",");
  await expect.poll(step).toBe(stopped - 1);
  expect(await output(page, "steps_far")).toBe(0);

  await page.getByLabel("Decision", { exact: true }).selectOption("off");
  await page.getByRole("checkbox", { name: "Near miss" }).check();
  await press(page, "Next breakpoint (N)");
  await expect(page.getByText("Breakpoint", { exact: true })).toBeVisible();
  expect(Math.abs((await output(page, "flip_theta")) / 0.7 - 1)).toBeLessThanOrEqual(0.01);
  expect(await accessibilityViolations(page)).toEqual([]);

  await page.getByRole("checkbox", { name: "Near miss" }).uncheck();
  await press(page, "End (N)");
  await expect.poll(() => output(page, "steps_far")).toBe(await output(page, "m2l_pairs"));
  const last = await step();
  const linked = () => inflateSync(Buffer.from(page.url().split("#z=")[1] ?? "", "base64url"));
  await expect(() => expect(String(linked())).toContain(`"step":${last}`)).toPass();
  await page.reload();
  expect(await step()).toBe(last);
});

test("the matrix, the maps, the operators and a comparison follow the settings", async ({
  page,
}) => {
  await open(page, BAR);
  await tab(page, "Matrix");
  const matrix = page.locator(".matrix canvas");
  await matrix.click({ position: { x: 250, y: 12 } });
  await expect(decision(page)).toHaveText("Far (M2L)");
  await matrix.press("+");
  await matrix.press("Enter");
  await expect(decision(page)).toHaveText("Near (P2P)");
  await expect(legend(page)).toContainText("Near (P2P)");
  await expect(page.locator(".matrix .across")).not.toContainText("Sources 0 to");

  await tab(page, "Operators");
  await page.getByRole("button", { name: /^M2L/ }).click();
  await expect(page.getByText("After M2L")).toBeVisible();
  const miss = (await output(page, "chain_value")) / (await output(page, "chain_exact")) - 1;
  expect(miss).not.toBe(0);
  expect(Math.abs(miss)).toBeLessThan(0.05);
  expect(await accessibilityViolations(page)).toEqual([]);

  await tab(page, "Map");
  await page.getByRole("radio", { name: "Error" }).check();
  await expect(legend(page)).toContainText("Error of u");
  await tab(page, "Compare");
  await press(page, "Pin this");
  const work = page.getByRole("table", { name: "Work and error" });
  await expect(work.getByRole("row", { name: /^Relative error/ })).toContainText("same");
  await enter(page, "Theta value", 1.4);
  await expect(work.getByRole("row", { name: /^Near pairs/ })).toContainText(/−\d+%/);
  await expect(work.getByRole("cell", { name: /^× / })).toBeVisible();
  await expect(page.getByText("Near, now far")).toBeVisible();
  await press(page, /need not converge$/);
  await page
    .getByRole("table", { name: "Converging slowest" })
    .locator("tbody button")
    .first()
    .click();
  await expect(page.getByText("The spheres overlap")).toBeVisible();
});

test("Mag FMM shows its own traversal, on a mesh and on atoms", async ({ page }) => {
  await open(page, `${BAR}&method=dipole&rule=paper`);
  await expectTheSolversOwn(page);
  await open(page, "?shape=box:40,10,10&lattice=bcc&resolution=16&m=vortex&mode=traversal");
  await expect(box(page, "Atom")).toBeVisible();
  await expectTheSolversOwn(page);
});

test("the example's faults are found, and traces go out and come back", async ({ page }) => {
  await open(page, BAR);
  const audit = page.locator('output[name="audit"]');
  const upload = (name: string, text: string) =>
    page
      .locator("input[type=file]")
      .first()
      .setInputFiles({ name, mimeType: "application/json", buffer: Buffer.from(text) });
  await tab(page, "Audit");
  await expect(audit).toHaveText("Sound");
  await page.getByRole("button", { name: "Export", exact: true }).click();
  const saving = page.waitForEvent("download");
  await page.getByText("Trace as JSON").click();
  const own = JSON.parse(readFileSync(await (await saving).path(), "utf8"));
  expect(own.far.length).toBe(await output(page, "m2l_pairs"));

  await press(page, "Try a faulty trace");
  await expect(audit).toHaveText("4 faults");
  const example = JSON.parse(readFileSync(join(ROOT, "examples/faulty-trace.json"), "utf8"));
  const [target, source] = example.far.at(-1);
  await press(page, /^Breaks its rule/);
  await expect(legend(page)).toContainText(`Target: cell ${target},`);
  await expect(legend(page)).toContainText(`Source: cell ${source},`);
  expect(await accessibilityViolations(page)).toEqual([]);
  await press(page, "Inspect this pair");
  await expect(decision(page)).toHaveText("Far, but too close");

  await upload("broken.json", JSON.stringify({ ...own, near: [[0, 1e6]] }));
  await expect(page.getByRole("alert")).toContainText("broken.json: near[0] = [0, 1000000] names");
  expect(await output(page, "traversal_far")).toBe(example.far.length);

  await press(page, "Close the trace");
  await expect.poll(() => output(page, "traversal_far")).toBe(own.far.length);
  await tab(page, "Compare");
  await press(page, "Pin this");
  await upload("short.json", JSON.stringify({ ...own, far: own.far.slice(1) }));
  await page.locator("summary", { hasText: "No longer far" }).click();
  await page.getByRole("button", { name: own.far[0].join(" ← "), exact: true }).click();
  await expect(decision(page)).toHaveText("Missed");
});

test("another code's wrong rule leads to its inequality, and a changed trace keeps the pair", async ({
  page,
}) => {
  await open(page, BAR);
  const upload = (name: string) =>
    page
      .locator("input[type=file]")
      .first()
      .setInputFiles(join(ROOT, "tests/fixtures/traces", `${name}.json.gz`));
  await upload("jaxfmm-wrong-rule");
  await expect(page.locator('output[name="audit"]')).toHaveText("4,357 faults");
  await page
    .getByRole("button", { name: /Show the worst/ })
    .first()
    .click();
  await expect(decision(page)).toHaveText("mpl_cnct (M2L), against its rule");
  await expect(
    page.getByText("max(rt, rs) + 0.77 * min(rt, rs) <= 0.77 * d").first(),
  ).toBeVisible();
  expect(await accessibilityViolations(page)).toEqual([]);
  const target = await legend(page)
    .getByText(/^Target: cell \d+:\d+/)
    .textContent();
  await upload("jaxfmm-wrong-rule");
  await solved(page);
  await expect(legend(page)).toContainText(String(target));

  for (const name of ["exafmm-same", "jaxfmm-separate"]) {
    await upload(name);
    await expect(page.locator('output[name="audit"]')).toHaveText("Sound");
    for (const view of ["Sources", "Pair", "Matrix", "Map"]) {
      await tab(page, view);
      await solved(page);
    }
  }
});
