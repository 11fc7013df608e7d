import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, output, ROOT, solved, test } from "./support/index.ts";

async function open(page: Page, name: string): Promise<void> {
  const path = `${ROOT}/tests/fixtures/magnets/${name}`;
  await page.locator("input[type=file]").first().setInputFiles(path);
}

async function saved(page: Page, click: () => Promise<unknown>): Promise<Buffer> {
  const download = page.waitForEvent("download");
  await click();
  return readFileSync(await (await download).path());
}

test("a first mesh starts uniform, and takes Ms in tesla and a direction of any length", async ({
  page,
}) => {
  await page.goto("/");
  await solved(page);
  await open(page, "plate.msh");
  await expect(page.getByLabel("State", { exact: true })).toHaveValue("uniform");
  await solved(page);
  const before = await output(page, "energy");
  await page.getByLabel("Direction z").fill("3");
  await page.keyboard.press("Enter");
  const ms = page.getByRole("textbox", { name: "Ms", exact: true });
  await ms.fill("1.45T");
  await page.keyboard.press("Enter");
  await expect(ms).toHaveValue("1.15387e6");
  expect(await ms.evaluate((box) => box.scrollWidth <= box.clientWidth)).toBe(true);
  await solved(page);
  expect((await output(page, "energy")) / before).toBeCloseTo((1.153873e6 / 8e5) ** 2, 4);
});

test("a huge grid is refused, and a small one goes back out as OVF and as a picture on nothing", async ({
  page,
}) => {
  await page.goto("/?theme=dark");
  await solved(page);
  await open(page, "huge.vti");
  await expect(page.getByRole("alert")).toContainText("more than the limit");
  await open(page, "block.ovf");
  await expect(page.getByRole("alert")).toBeHidden();
  await solved(page);
  await page.getByRole("button", { name: "Export" }).click();
  expect(String(await saved(page, () => page.getByText("State as OVF").click()))).toContain(
    "# xnodes: 4",
  );

  await page.getByRole("button", { name: "Export" }).click();
  await page.getByText("Picture as PNG").click();
  await page.getByRole("radio", { name: "Transparent" }).check();
  const png = await saved(page, () => page.getByRole("button", { name: "Save PNG" }).click());
  const alphas = await page.evaluate(async (text) => {
    const image = await createImageBitmap(
      await (await fetch(`data:image/png;base64,${text}`)).blob(),
    );
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    return [0.98, 0.5].map(
      (share) => pen.getImageData(share * image.width, 0.4 * image.height, 1, 1).data[3],
    );
  }, png.toString("base64"));
  expect(alphas).toEqual([0, 255]);
});
