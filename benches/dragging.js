// The time from a pointer's move until the results are computed and the charts are drawn, in Chromium.
import { launch, serve, visit } from "../tests/page/harness.js";
import { row, short } from "./common.js";

const [site, browser] = await Promise.all([serve(), launch()]);
const page = await visit(browser, site.url, { deviceScaleFactor: 2 });
await page.getByText("likely").first().waitFor();
await page.evaluate(() => {
  let begin = 0;
  window.times = [];
  addEventListener("pointermove", () => (begin = performance.now()), true);
  // The event is sent before the views redraw, and they do so in the same task.
  addEventListener("cellspan-result", () =>
    queueMicrotask(() => queueMicrotask(() => window.times.push(performance.now() - begin))),
  );
});
const { x, y } = await page.getByLabel("Chart: Load").boundingBox();
await page.mouse.move(x + 80, y + 60);
await page.mouse.down();
for (let k = 0; k < 300; k++) await page.mouse.move(x + 80, y + 30 + (k % 20) * 3);
const times = (await page.evaluate(() => window.times)).sort((a, b) => a - b);
await Promise.all([browser.close(), site.close()]);
const at = (/** @type {number} */ share) => times[Math.floor(times.length * share)];
row(
  "Dragging a step",
  `median ${short(at(0.5))} ms, 95th percentile ${short(at(0.95))} ms`,
  "a 60 Hz frame: 16.7 ms",
  `${short(at(0.95) / 16.67)}× the time`,
  "1×",
);
