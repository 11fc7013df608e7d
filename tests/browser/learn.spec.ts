import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { accessibilityViolations, expect, output, ROOT, solved, test } from "./support/index.ts";
import { drag, enterNumber, openFile, pointIn, viewHost, visit } from "./support/page.ts";

const FIXTURE = readFileSync(join(ROOT, "tests/fixtures/lessons/version-1.yaml"), "utf8");
const LESSON_COUNT = readdirSync(join(ROOT, "www/learn/lessons")).length;

const heading = (page: Page) => page.locator(".lesson h2");
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

/** A live number: the last one of that name in the step. */
async function live(page: Page, name: string): Promise<number> {
  await solved(page);
  const value = page.locator(`.live[data-name="${name}"]`).last();
  return Number(await value.getAttribute("data-value"));
}

async function slide(page: Page, label: string, value: number): Promise<void> {
  await enterNumber(page, `${label} value`, value);
  await solved(page);
}

async function choose(page: Page, option: string): Promise<void> {
  await page.getByRole("radio", { name: option, exact: true }).check({ force: true });
  await solved(page);
}

/** A live number at each of a slider's positions. */
async function along(page: Page, label: string, positions: number[], name: string) {
  const values = [];
  for (const position of positions) {
    await slide(page, label, position);
    values.push(await live(page, name));
  }
  return values;
}

/** Makes the prediction that the lesson means to teach, with which the solver has to agree. */
async function predict(page: Page, choice: string): Promise<void> {
  await expect(page.getByRole("region", { name: "Try it" })).toHaveCount(0);
  await button(page, choice).click();
  await expect(page.locator(".verdict h3")).toHaveText("Right", { timeout: 60_000 });
}

function expectClose(got: number, wanted: number, share: number): void {
  expect(Math.abs(got / wanted - 1), `${got} against ${wanted}`).toBeLessThan(share);
}

const MS = 8e5;

/** What each lesson teaches, by its name and step. */
const FACTS: Record<string, (page: Page) => Promise<void>> = {
  async "charge 2"(page) {
    expectClose(await live(page, "surface_charge"), 2 * MS * 50e-9 ** 2, 1e-9);
    const measure = async (option: string) => {
      await choose(page, option);
      return [await live(page, "surface_charge"), await live(page, "energy")];
    };
    const [up, slanted] = [await measure("Upwards"), await measure("Slanted")];
    expect([slanted[0] > up[0], slanted[1] < up[1]]).toEqual([true, true]);
  },
  async "charge 3"(page) {
    expectClose(await live(page, "volume_charge"), 2 * MS * 50e-9 * 10e-9, 1e-3);
    await choose(page, "Side by side");
    expect(await live(page, "volume_charge")).toBe(0);
  },
  async "charge 4"(page) {
    await predict(page, "Most of it disappears");
    expect(await live(page, "change.energy")).toBeLessThan(0.1);
  },
  async "hats 3"(page) {
    expect(await live(page, "dipole_error")).toBeLessThan(0.05);
    await predict(page, "Far too strong");
    // The hat of a regular grid holds the moment of one grid cell.
    expectClose(await live(page, "dipole_u"), (MS * 10e-9 ** 3) / (4 * Math.PI * 3e-9 ** 2), 1e-9);
  },
  async "hats 4"(page) {
    expect(await live(page, "subtracted_u")).not.toBe(0);
    const pieces = (await live(page, "added_u")) - (await live(page, "subtracted_u"));
    expectClose(pieces, await live(page, "whole_u"), 1e-9);
    await slide(page, "Move target", 0.5);
    expect(await live(page, "subtracted_u")).toBe(0);
    expectClose(await live(page, "added_u"), await live(page, "whole_u"), 1e-9);
  },
  async "pairs 2"(page) {
    await predict(page, "64 times");
    expect(await output(page, "near_pairs")).toBe(216 ** 2);
  },
  async "series 2"(page) {
    const dipole = await live(page, "series_error");
    await slide(page, "Order", 10);
    expect(await live(page, "series_error")).toBeLessThan(dipole / 100);
  },
  "series 3": (page) => predict(page, "Make it worse"),
  async "series 4"(page) {
    await slide(page, "Distance", 3);
    const errors = await along(page, "Order", [1, 2, 3, 4, 5, 6, 7, 8], "series_error");
    expect(Math.max(...errors.map((error, at) => error * 3 ** at))).toBeLessThan(1);
    const gains = errors.slice(1).map((error, at) => errors[at] / error);
    expect(Math.max(...gains)).toBeGreaterThan(3 * Math.min(...gains));
  },
  async "octree 1"(page) {
    expect(await live(page, "cells")).toBe(8);
    await slide(page, "Level", 40);
    expect(await live(page, "fullest")).toBeLessThanOrEqual(await live(page, "leaf"));
  },
  "octree 3": (page) => predict(page, "No, it is too small"),
  async "mac 1"(page) {
    const flip = await live(page, "ratio");
    for (const margin of [0.02, -0.02]) {
      await slide(page, "Theta θ", Number((flip + margin).toFixed(2)));
      await expect(page.locator(".inequality")).toHaveAttribute("data-passes", `${margin > 0}`);
    }
  },
  async "mac 3"(page) {
    await predict(page, "Many times the error");
    expect(await live(page, "change.near_pairs")).toBeLessThan(0.5);
  },
  async "mac 4"(page) {
    const [error, pairs] = [await live(page, "error"), await live(page, "near_pairs")];
    await choose(page, "With margins");
    expect(await live(page, "error")).toBeLessThan(error / 5);
    expect(await live(page, "near_pairs")).toBeGreaterThan(pairs);
  },
  async "traversal 2"(page) {
    expect(await live(page, "settled_share")).toBeLessThan(1);
    await slide(page, "Decision", 9999);
    expect(await live(page, "settled_share")).toBe(1);
    expect(await live(page, "far")).toBe(await output(page, "m2l_pairs"));
  },
  "traversal 3": (page) => predict(page, "A few thousand"),
  async "traversal 4"(page) {
    const given = new Set<string>();
    for (let round = 1; round <= 8; round++) {
      await expect(page.locator(".actions p")).toHaveText("Your verdict?");
      await expect(page.locator(".inequality")).toHaveCount(0);
      const passes = (await live(page, "radii")) < (await live(page, "allowed"));
      // The view's key is drawn a frame after the text.
      await page.evaluate(() => new Promise(requestAnimationFrame));
      const leaves = await page.getByText(/^(Target|Source): a leaf$/).count();
      const verdict = passes ? "Far" : leaves === 2 ? "Near" : "Split";
      given.add(verdict);
      await button(page, verdict).click();
      await expect(page.locator(".actions p")).toContainText("Right");
      expect(await live(page, "right")).toBe(round);
      await button(page, "Another pair").click();
    }
    expect(given.size).toBe(3);
  },
  async "operators 2"(page) {
    await predict(page, "Not at all");
    for (const operator of ["P2M", "M2M", "M2L", "L2L", "L2P"]) {
      await choose(page, operator);
      await expect(page.locator(".operator strong")).toHaveText(`${operator}:`);
    }
  },
  "operators 3": (page) => predict(page, "Roughly 8 times"),
  async "operators 4"(page) {
    const sides = [24, 32, 40];
    const work = await along(page, "Per side", sides, "fmm_per_vertex");
    const fill = await along(page, "Per side", sides, "per_leaf");
    expect(Math.max(...work) / Math.min(...work)).toBeLessThan(1.5);
    expect(work.indexOf(Math.max(...work))).toBe(fill.indexOf(Math.max(...fill)));
  },
  async "moments 1"(page) {
    expect(await live(page, "moment")).toBe(7 + 2 - 4 + 7);
    await choose(page, "0");
    expect(await live(page, "moment")).toBe(0);
  },
  async "moments 2"(page) {
    await predict(page, "Nothing");
    await slide(page, "Pole's x", 3);
    expect(await live(page, "q_xy")).toBe(3 * 2 + 2 * 4 + 4 * 5 - 7 * 1);
  },
  async "moments 3"(page) {
    const [first, last] = await along(page, "Order", [1, 10], "series_error");
    expect(last).toBeLessThan(first / 100);
  },
  async "moments 4"(page) {
    await predict(page, "It is the same");
    expect(await live(page, "shifted")).toBeCloseTo(12 - 2 * 4 * 12, 9);
  },
  async "local 1"(page) {
    const [flat, bent, close] = await along(page, "Order", [1, 3, 8], "local_error");
    // Each order gains at least the lesson's theta.
    expect([bent < flat * 0.8 ** 2, close < bent * 0.8 ** 5]).toEqual([true, true]);
  },
  "local 2": (page) => predict(page, "Still as many"),
  "local 3": (page) => predict(page, "It grows"),
  "barnes-hut 1": (page) => predict(page, "Under a fifth as many"),
  "barnes-hut 2": (page) => predict(page, "Barnes-Hut's"),
  async "barnes-hut 3"(page) {
    expect(await live(page, "saving")).toBeGreaterThan(2);
    await slide(page, "Order", 10);
    await slide(page, "Leaf size", 4);
    expect(await live(page, "saving")).toBeLessThan(1);
  },
  "errors 1": (page) => predict(page, "Nearly all of it"),
  async "errors 2"(page) {
    await predict(page, "About a quarter");
    expectClose(await live(page, "change.lumping_error"), 0.25, 0.2);
    await choose(page, "Cube");
    await expect(page.locator(".bars dl > div").first()).toContainText(/10⁻[⁵⁶⁷⁸⁹]/);
  },
  async "errors 3"(page) {
    await predict(page, "It stays as it is");
    await slide(page, "Theta θ", 0.3);
    const [truncation, rounding] = [
      await live(page, "truncation_error"),
      await live(page, "rounding_error"),
    ];
    expect(rounding).toBeGreaterThan(truncation);
    await choose(page, "32 bits");
    expect(await live(page, "rounding_error")).toBeLessThan(rounding / 3);
  },
  async "cost 1"(page) {
    await predict(page, "Ten times or less");
    expect([4, 6]).toContain(await live(page, "best_order"));
    const widths = await page
      .locator(".bars dl > div")
      .evaluateAll((rows) =>
        rows.map((row) => [...row.querySelectorAll(".track span")].map((part) => part.offsetWidth)),
      );
    const nearShares = widths.map(([near, far]) => near / (near + far));
    expect([nearShares[0] > 0.9, nearShares[3] < 0.1]).toEqual([true, true]);
  },
  async "cost 3"(page) {
    await predict(page, "Tens or hundreds");
    expect(await live(page, "energy_left")).toBeLessThan(0.25);
  },
  "check 1": (page) => predict(page, "It stays"),
  "check 2": (page) => predict(page, "Well under half"),
  "check 3": (page) => predict(page, "Just as many"),
  "check 4": (page) => predict(page, "Just as many"),
  "check 5": (page) => predict(page, "About as many"),
  async "check 6"(page) {
    await button(page, "Only rounding").click();
    await expect(page.getByRole("region", { name: "Score" })).toContainText("5 of 6 right");
  },
};

/** Between them, these have every kind of control and figure. */
const AUDITED = [
  "charge 4",
  "hats 3",
  "mac 1",
  "traversal 2",
  "operators 2",
  "moments 1",
  "check 6",
];

test("a first visit leads through every step, and each lesson shows its fact", async ({ page }) => {
  test.slow();
  await page.setViewportSize({ width: 940, height: 600 });
  await visit(page, "?shape=box&resolution=3");
  await button(page, "Take the lessons").click();

  const [checked, asking] = [[] as string[], new Set<string>()];
  for (let last = ""; ; ) {
    const address = () => new URL(page.url()).searchParams;
    const place = () => `${address().get("lesson")} ${address().get("step")}`;
    await expect.poll(place).not.toMatch(new RegExp(`^(${last}|null null)$`));
    last = place();
    await test.step(last, async () => {
      await solved(page);
      await expect(page.locator(".lesson .pending")).toHaveCount(0);
      if (await page.locator(".choices").count()) asking.add(last.split(" ")[0]);
      if (last in FACTS) checked.push(last);
      await FACTS[last]?.(page);
      await expect(page.locator(".lesson article")).not.toContainText(/NaN|undefined|\$|–/);
      if (AUDITED.includes(last)) expect(await accessibilityViolations(page)).toEqual([]);
    });
    const next = page.getByRole("button", { name: /^Next/ });
    if (await button(page, "Finish").count()) break;
    await next.click();
  }
  expect(checked).toEqual(Object.keys(FACTS));
  expect(asking.size).toBe(LESSON_COUNT);
  await button(page, "Finish").click();
  await expect.poll(() => output(page, "vertices")).toBe(27);
});

test("the first eight lessons keep their numbers", async ({ page }) => {
  await visit(page, "?lesson=8&step=2");
  await expect(heading(page)).toHaveText("Across, and down");
  const names = await page
    .getByRole("combobox", { name: "Lesson" })
    .locator("option")
    .allTextContents();
  expect(names.slice(0, 8).join()).toMatch(
    /potential.*vertex.*pairs.*cluster.*octree.*Near.*traversal.*whole/,
  );
});

test("a look at the lessons costs nobody their experiment, even with a reload", async ({
  page,
}) => {
  await visit(page, "?shape=box&resolution=3&m=vortex");
  const energy = await output(page, "energy");
  await button(page, "Take the lessons").click();
  await expect(page).toHaveURL(/lesson=charge&step=1/);
  await solved(page);
  expect(await output(page, "vertices")).toBeGreaterThan(27);
  await page.reload();
  await solved(page);
  await button(page, "Explore").click();
  await expect(page).toHaveURL(/m=vortex/);
  await solved(page);
  expect(await output(page, "energy")).toBe(energy);
});

test("a step has a link, follows the keys and the pointer, and opens in Explore", async ({
  page,
}) => {
  await visit(page, "?lesson=series&step=4");
  await expect(heading(page)).toHaveText("Where the series can be trusted");
  const outside = await live(page, "series_error");
  const [middle, far] = [await pointIn(viewHost(page), 0.5, 0.5), await observerOn(page)];
  await drag(page, far, { x: middle.x + (far.x - middle.x) / 3, y: middle.y });
  await expect.poll(() => live(page, "series_error")).toBeGreaterThan(10 * outside);

  await page.locator(".lesson article").focus();
  await page.keyboard.press("ArrowRight");
  await expect(heading(page)).toHaveText("Boxes within boxes");
  await page.getByRole("slider", { name: "Level" }).press("ArrowLeft");
  await expect.poll(() => live(page, "cells")).toBe(1);
  await page.keyboard.press("PageDown");
  await expect(page).toHaveURL(/lesson=octree&step=2/);
  await page.reload();
  await solved(page);
  await expect(heading(page)).toHaveText("The tree follows the mesh");

  await button(page, "Open in Explore").click();
  await expect(page).toHaveURL(/shape=graded.*rule=paper(?!.*lesson)/);
  await expect(page.locator(".shell")).toHaveAttribute("data-mode", "explore");
});

/** The middle of the magenta dot in the view. */
async function observerOn(page: Page) {
  const [from, to] = [
    await pointIn(viewHost(page), 0.55, 0.25),
    await pointIn(viewHost(page), 1, 0.6),
  ];
  const clip = { ...from, width: to.x - from.x, height: to.y - from.y };
  const png = (await page.screenshot({ clip })).toString("base64");
  const found = await page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context?.drawImage(image, 0, 0);
    const data = context?.getImageData(0, 0, image.width, image.height).data ?? [];
    let right = { x: -1, y: 0 };
    for (let at = 0; at < data.length / 4; at++) {
      const miss = [0xc2, 0x18, 0x6b].map((part, i) => Math.abs(part - data[4 * at + i]));
      const x = at % image.width;
      if (Math.max(...miss) < 6 && x > right.x) right = { x, y: Math.floor(at / image.width) };
    }
    return right;
  }, png);
  return { x: from.x + found.x - 6, y: from.y + found.y };
}

test("a lecturer's file opens, stays text, and has its faults named", async ({ page }) => {
  await visit(page, "?shape=box&resolution=3");
  const markup = "<img src=x onerror=alert(1)>";
  await openFile(page, "mine.txt", FIXTURE.replace("far apart", markup));
  await expect(heading(page)).toHaveText("A needle");
  await expect(page.locator(".lesson article")).toContainText(markup);
  await expect(page.locator(".lesson math")).toHaveCount(2);
  await button(page, "It falls").click();
  await expect(page.locator(".verdict h3")).toHaveText("Not quite");
  expect(await live(page, "change.energy")).toBeGreaterThan(3);

  const faults = [
    ["version: 1", "version: 2", /line 2 \(version\): .*version 1 only/],
    ["scene: magnet", "scene: magnets", /line 7 \(step 1, scene\): there is no "magnets"/],
    ["show: surface", "show: skin", /line 8 \(step 1, set, show\): show must be one of/],
    ["{energy_reduced}", "{power}", /line 12 \(step 1, text\): .*no value "power"/],
    ["\\mathbf{H}", "\\href{https://example.org}{H}", /line 32 \(step 2, text\): the formula/],
    ["(reducedEnergy)", "(javascript:x)", /line 12 .*no term "javascript:x"/],
    ["uniform:0,0,1", "sideways", /line 18 \(step 1, question, set\): m is "sideways"/],
    ["    task:", "    tusk:", /line 21 \(step 1, tusk\): this key is unknown/],
    ["title: A needle", "title: A: needle", /line 6: /],
  ] as const;
  for (const [sound, faulty, message] of faults) {
    await openFile(page, "faulty.yaml", FIXTURE.replace(sound, faulty));
    await expect(page.getByRole("alert")).toHaveText(message);
  }
  await expect(page.getByRole("alert")).toContainText("faulty.yaml");
  await expect(page).toHaveURL(/lesson=opened/);
  await page.reload();
  await expect(heading(page)).toHaveText("A needle");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true });

  test("the overview starts the short path, whose controls stay beside the picture", async ({
    page,
  }) => {
    await visit(page, "?lesson=overview");
    await expect(page.locator(".overview li").nth(4)).toContainText(/^5\. The octree\d+ min/);
    await button(page, "Short path, 20 minutes").tap();
    for (let step = 1; step <= 13; step++) {
      await expect(page.getByRole("navigation", { name: "Steps" })).toContainText(`${step} of 13`);
      await solved(page);
      if (await page.locator(".choices").count())
        await page.locator(".choices button").first().tap();
      else await expect(page.locator(".bench")).toBeVisible();
      await solved(page);
      for (const bench of await page.locator(".bench").all())
        await expect(bench).toBeInViewport({ ratio: 0.99 });
      await button(page, "Next").tap();
    }
    await expect(page).toHaveURL(/lesson=check&step=1(?!.*path)/);
  });

  test("a hosted lesson is embedded, and one from elsewhere is refused", async ({
    page,
    startHost,
  }) => {
    const edit = (path: string, bytes: Buffer | null) => (path === "my/own.yaml" ? FIXTURE : bytes);
    const [host, other] = [
      await startHost({ base: "/course/", isolated: true, edit }),
      await startHost({ edit }),
    ];
    await visit(page, `${host.url}?lesson=my/own.yaml&step=2&embed=1`);
    await expect(heading(page)).toHaveText("Does the mesh matter?");
    await button(page, "One more").tap();
    await expect.poll(() => live(page, "vertices")).toBe(16 * 4 * 4);
    await expect(button(page, "Back")).toBeInViewport({ ratio: 1 });
    expect((await viewHost(page).boundingBox())?.height).toBeGreaterThan(250);
    expect(await accessibilityViolations(page)).toEqual([]);

    await page.goto(`${host.url}?lesson=${other.url}my/own.yaml&present=1`);
    await expect(page.getByRole("alert")).toContainText("has to be on this site");
    await expect(heading(page)).toHaveText("The problem");
  });
});
