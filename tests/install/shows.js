// node shows.js FOLDER TEXT...: fails unless the site in FOLDER shows each text, and lets a box be typed in.
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { launch, sees, serve, visit } from "../page/harness.js";

const [folder, ...texts] = process.argv.slice(2);
const [site, browser] = await Promise.all([serve({ folder: resolve(folder) }), launch()]);
try {
  const page = await visit(browser, site.url);
  for (const text of texts) await sees(page, text);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${folder}.png`, fullPage: true });
  // Documentation sites take keys such as "s" and "n" for their own shortcuts.
  const name = page.getByLabel("Name of step 1");
  await name.pressSequentially("spin?");
  assert.equal(await name.inputValue(), "spin?");
  assert.deepEqual(page.errors, []);
} finally {
  await Promise.all([site.close(), browser.close()]);
}
