import type { Page } from "@playwright/test";

const CUBE = "?shape=box:100,100,100&resolution=22&m=uniform:0,0,1&threads=2";

/**
 * The seconds from a click on Slice until the page has its 256 by 256 samples through the middle
 * of the 10,648-vertex cube. They include loading the tool, the upward pass and the coarse preview.
 */
export async function measureSlice(page: Page, baseUrl: string): Promise<number> {
  await page.goto(new URL(CUBE, baseUrl).href);
  // The sampled error is the worker's last job after a solve.
  await page.waitForSelector("output[name=error]", { state: "attached", timeout: 120_000 });
  const chip = page.getByLabel("Field tools").getByLabel("Slice", { exact: true });
  return chip.evaluate(
    (box: HTMLElement) =>
      new Promise<number>((resolve, reject) => {
        const start = performance.now();
        new MutationObserver(() => {
          const alert = document.querySelector("[role=alert]");
          if (alert) reject(new Error(alert.textContent ?? ""));
          if (document.querySelector('output[name=slice_samples][data-value="256"]')) {
            resolve((performance.now() - start) / 1000);
          }
        }).observe(document.body, { subtree: true, childList: true, attributes: true });
        box.click();
      }),
  );
}
