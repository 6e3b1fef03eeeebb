// Opens the pages of diffs in headless Chromium. ctest sets UNMILL and REPORT_PARTS, as for report_test.js.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { launchBrowser, openReport } from "./browser.js";
import { clickOn, pictureOf, pixelsOf } from "./pixels.js";

const hues = { resized: [195, 210, 90], moved: [50, 62, 110], removed: [18, 34, 120], added: [155, 172, 90] };
const model = "examples/bracket.toml";
const folder = mkdtempSync(join(tmpdir(), "unmill-diff-"));
const edited = join(folder, "<b>edited.toml");
const unmill = (...words) => execFileSync(process.env.UNMILL, words);
const texts = (page, selector) => page.locator(selector).allTextContents();
let browser;

/** The kinds of change whose colours a picture has. */
async function coloursOf(page, side) {
    const found = [];
    for (const [change, hue] of Object.entries(hues))
        if ((await pixelsOf(page, hue, side)).count > 200) found.push(change);
    return found;
}

async function inDiff(first, second, check, options) {
    const path = join(folder, "changes.html");
    unmill("diff", first, second, "--report", path);
    const { page, faults } = await openReport(browser, path, options);
    await check(page);
    assert.deepEqual(faults, []);
    await page.close();
}

describe("the page of a diff", () => {
    before(async () => {
        const drain =
            "{ class = 'blind_hole', top = 'left_pocket.bottom', axis = 'left_pocket.axis', diameter = 12, depth = 3 }";
        const edits = ["--set", "bore.diameter=24", "bolt1.axis.2.distance=20", "--remove", "bolt3"];
        unmill("edit", model, ...edits, "--add", `drain=${drain}`, "-o", edited);
        execFileSync(process.env.REPORT_PARTS, [folder, "first"]);
        browser = await launchBrowser();
    });
    after(async () => {
        await browser?.close();
        rmSync(folder, { recursive: true });
    });

    it("colours each change before and after, with a legend for each view", () =>
        inDiff(model, edited, async (page) => {
            assert.equal(await page.textContent("h1"), "bracket.toml → <b>edited.toml");
            assert.deepEqual(await coloursOf(page, "#before"), ["resized", "moved", "removed"]);
            assert.deepEqual(await coloursOf(page, "#after"), ["resized", "moved", "added"]);
            assert.deepEqual(await texts(page, "#keys button"), [
                "1 resized",
                "1 moved",
                "1 removed",
                "1 added",
                "12 kept",
            ]);
            await page.check("[value=manufacturing]");
            assert.equal(await page.textContent("#features h2"), "Manufacturing view");
            assert.match(await page.textContent("#shop"), /min of cutting/);
        }));

    it("links the table and the pictures both ways", () =>
        inDiff(model, edited, async (page) => {
            await clickOn(page, hues.added, "#after");
            assert.deepEqual(await texts(page, "tr[aria-current] b"), ["drain"]);
            assert.deepEqual(await coloursOf(page, "#before"), []);

            await page.click("#features tr:has-text('bore')");
            assert.deepEqual(await coloursOf(page, "#before"), ["resized"]);
            await page.keyboard.press("ArrowDown");
            assert.deepEqual(await coloursOf(page, "#after"), ["moved"]);
            const small = await pixelsOf(page, hues.moved, "#after");
            await page.click("#close-in");
            assert.ok((await pixelsOf(page, hues.moved, "#after")).count > 2 * small.count);
            await page.keyboard.press("Escape");
            assert.deepEqual(await texts(page, "tr[aria-current] b"), []);
        }));

    it("turns both pictures together, on a narrow screen too", () =>
        inDiff(
            model,
            edited,
            async (page) => {
                const first = await pictureOf(page, "#after");
                await page.press("#before canvas", "ArrowLeft");
                assert.notEqual(await pictureOf(page, "#after"), first);
                assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
            },
            { viewport: { width: 390, height: 800 } },
        ));

    it("has a list of solids, of which one may be in one version only", () =>
        inDiff(join(folder, "pair.step"), model, async (page) => {
            const options = await texts(page, "#solid option");
            await page.selectOption("#solid", {
                index: options.findIndex((text) => text.endsWith("removed")),
            });
            await page.waitForSelector("#verdict:has-text('Removed')");
            assert.deepEqual(await coloursOf(page, "#before"), ["removed"]);
            assert.deepEqual(await coloursOf(page, "#after"), []);
        }));
});
