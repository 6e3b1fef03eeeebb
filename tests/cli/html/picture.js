// Makes the README's picture again: node tests/cli/html/picture.js REPORT.html PICTURE.png

import { drawn, launchBrowser, openReport } from "./browser.js";

const [report, path] = process.argv.slice(2);
const browser = await launchBrowser();
const { page } = await openReport(browser, report, { viewport: { width: 1200, height: 760 } });
await page.locator("#plan").evaluate((plan) => (plan.scrollTop = 0));
await drawn(page);
await page.screenshot({ path });
await browser.close();
