// Makes the README's picture again: node tests/cli/html/picture.js REPORT.html PICTURE.png

import { launchBrowser, openReport } from "./browser.js";

const [report, path] = process.argv.slice(2);
const browser = await launchBrowser();
const { page } = await openReport(browser, report, {
    viewport: { width: 1360, height: 850 },
    deviceScaleFactor: 0.75,
});
await page.screenshot({ path });
await browser.close();
