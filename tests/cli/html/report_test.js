// Opens reports in headless Chromium. ctest sets UNMILL and REPORT_PARTS to the programs that write them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { launchBrowser, openReport, turnWheel } from "./browser.js";
import { clickOn, hues, pictureOf, pixelsOf, volumesOfFrames } from "./pixels.js";

const bracket = "examples/bracket.step";
const markup = `</script><img src=x onerror="document.title='ran'"><!-- {title} &amp; "Ø" \\ 部品`;

const folder = mkdtempSync(join(tmpdir(), "unmill-report-"));
const unmill = (...words) => JSON.parse(execFileSync(process.env.UNMILL, [...words, "--json"]));
const texts = (page, selector) => page.locator(selector).allTextContents();
const marked = (page, view, mark) => texts(page, `[aria-label=${view}] [data-mark=${mark}] b`);
const node = (page, view, name) => page.locator(`[aria-label=${view}] b`).getByText(name, { exact: true });
const heading = async (page) => (await page.textContent("#details h2")).trim();
const step = async (page) => Number(await page.inputValue("[type=range]"));
const press = async (page, ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
};

let browser;
let reportCount = 0;

/** `check` gets the open page. Whatever it does, the page must log no error and ask for nothing. */
async function inPage(path, check, options) {
    const { page, faults } = await openReport(browser, path, options);
    await check(page);
    assert.deepEqual(faults, []);
    await page.close();
}

function planned(file, ...words) {
    const path = join(folder, `${++reportCount}.html`);
    return { path, plan: unmill("plan", file, ...words, "--report", path).solids[0] };
}

const inReport = (file, check, options) => {
    const { path, plan } = planned(file);
    return inPage(path, (page) => check(page, plan, path), options);
};

describe("the report", () => {
    before(async () => {
        execFileSync(process.env.REPORT_PARTS, [folder, markup]);
        browser = await launchBrowser();
    });
    after(async () => {
        await browser?.close();
        rmSync(folder, { recursive: true });
    });

    it("marks a clicked face everywhere, and gives its sizes", () =>
        inReport(bracket, async (page) => {
            await clickOn(page, hues.pocket);
            const [, id] = (await heading(page)).match(/^(pocket-\d) 36 × 30 × 10 deep/);
            assert.match(await page.textContent("#details .sizes"), /Corner radius5 mm/);
            assert.deepEqual(await marked(page, "manufacturing", "selected"), [id]);
            assert.deepEqual(await marked(page, "design", "direct"), [id]);
            assert.deepEqual(await texts(page, "tr[aria-selected=true] b"), ["pocket-1, pocket-2"]);
            assert.ok((await pixelsOf(page, hues.selected)).count > 0);

            await page.click("#viewer canvas", { position: { x: 700, y: 10 } });
            assert.equal(await heading(page), "Nothing is selected");
            assert.equal((await pixelsOf(page, hues.selected)).count, 0);
        }));

    it("turns and zooms under the mouse, which then selects nothing", () =>
        inReport(bracket, async (page) => {
            const { count, x, y } = await pixelsOf(page, hues.pocket);
            await page.mouse.move(x, y);
            await turnWheel(page, -300);
            const zoomed = await pixelsOf(page, hues.pocket);
            assert.ok(zoomed.count > 1.5 * count);
            await page.mouse.down();
            await page.mouse.move(x, y - 150);
            await page.mouse.up();
            assert.equal((await pixelsOf(page, hues.pocket)).count, 0, "the pockets are on the far side");
            assert.equal(await heading(page), "Nothing is selected");
        }));

    it("gives each region the impact that the command does", () =>
        inReport(bracket, async (page) => {
            const shown = await page.evaluate(() =>
                [...document.querySelectorAll("[role=treeitem]")].map((row) => {
                    row.click();
                    const idOf = (one) =>
                        `${one.parentElement.ariaLabel}.${one.querySelector("b").textContent}`;
                    const ids = (mark) =>
                        [...document.querySelectorAll(`#views [data-mark=${mark}]`)].map(idOf);
                    return { id: idOf(row), direct: ids("direct").sort(), indirect: ids("indirect").sort() };
                }),
            );
            const { design, manufacturing } = unmill("views", bracket).solids[0].views;
            assert.equal(shown.length, design.regions.length + manufacturing.regions.length);
            for (const { id, ...impact } of shown) {
                const { direct, indirect } = unmill("impact", bracket, "--region", id).solids[0];
                assert.deepEqual(impact, { direct: direct.sort(), indirect: indirect.sort() }, id);
            }
        }));

    it("steps from the stock to the part, with each removal and its reasons", () =>
        inReport(bracket, async (page, { operations, precedences }) => {
            const pictures = new Set();
            await page.uncheck("#follow");
            await page.focus("[type=range]");
            await press(page, "Home");
            assert.match(await page.textContent("#caption"), /^Stock block 120 × 80 × 50/);
            assert.equal((await pixelsOf(page, hues.pocket)).count, 0);
            for (const [index, { tool }] of operations.entries()) {
                await press(page, "ArrowRight");
                assert.match(await heading(page), new RegExp(`^Op ${index + 1}:`));
                assert.deepEqual(await texts(page, "tr[aria-selected=true] .tool"), [tool.name]);
                assert.ok((await pixelsOf(page, hues.removal)).count > 0, `the removal of op ${index + 1}`);
                const details = await page.textContent("#details");
                for (const { later, reason } of precedences)
                    assert.ok(later !== index + 1 || details.includes(reason), reason);
                pictures.add(await pictureOf(page));
            }
            await press(page, "ArrowRight");
            assert.match(await page.textContent("#caption"), /^Finished part/);
            assert.ok((await pixelsOf(page, hues.pocket)).count > 0);
            assert.equal(pictures.size, operations.length);
        }));

    it("has stages that enclose the volumes of the plan", async () => {
        for (const words of [[bracket, "--allowance", "2"], ["tests/fixtures/step/spindle.step"]]) {
            const { path, plan } = planned(...words);
            await inPage(path, async (page) => {
                const [shapes, removals] = await page.evaluate(volumesOfFrames, plan.operations.length + 1);
                const scale = plan.stock.volume / shapes[0];
                let left = plan.stock.volume;
                plan.operations.forEach(({ removed_volume: removed }, index) => {
                    left -= removed;
                    assert.ok(
                        Math.abs((scale * shapes[index + 1]) / left - 1) < 0.02,
                        `after op ${index + 1}`,
                    );
                    assert.ok(Math.abs((scale * removals[index + 1]) / removed - 1) < 0.1, `op ${index + 1}`);
                });
            });
        }
    });

    it("works by keyboard alone", () =>
        inReport(bracket, async (page) => {
            const before = await pictureOf(page);
            await press(page, "Tab", "Tab", "ArrowLeft");
            assert.notEqual(await pictureOf(page), before);

            await press(page, "/", "Tab", "ArrowDown");
            assert.deepEqual(await marked(page, "design", "selected"), ["rib-1"]);
            await press(page, "ArrowLeft");
            assert.equal(await node(page, "design", "step-2").isVisible(), false);
            await press(page, "ArrowRight", "ArrowRight");
            assert.match(await heading(page), /^hole-1 /);

            await press(page, "Tab", "Home");
            assert.deepEqual(await marked(page, "manufacturing", "selected"), ["blank"]);
            await press(page, "Escape");
            assert.deepEqual(await texts(page, "[data-mark]"), []);

            await press(page, "Tab", "Tab", "Home", "ArrowDown");
            assert.equal(await step(page), 2);
            await press(page, "]", "]", "[");
            assert.equal(await step(page), 3);
        }));

    it("keeps names as text, and shows each solid of a file", async () => {
        const file = join(folder, "<b>&amp;{styles}.step");
        const tools = join(folder, "tools.toml");
        copyFileSync(join(folder, "pair.step"), file);
        writeFileSync(
            tools,
            `format = 1\n[[tools]]\ntype = "drill"\ndiameter = 4\nname = ${JSON.stringify(markup)}\n`,
        );
        await inPage(planned(file, "--tools", tools).path, async (page) => {
            await page.evaluate(() => window.dispatchEvent(new Event("beforeprint")));
            assert.deepEqual(await texts(page, "h1"), [markup, markup]);
            assert.deepEqual(await texts(page, "td.tool"), [markup, markup]);
            assert.deepEqual(await texts(page, "option"), [`1. ${markup}`, "2. second"]);
            assert.equal(await page.title(), "<b>&amp;{styles}.step");
            assert.equal(await page.locator("img").count(), 0);

            await page.selectOption("#solid", { index: 1 });
            await page.waitForSelector("body[data-solid='2']");
            assert.deepEqual(await texts(page, "#name, #legend button"), ["second", "4 holes"]);
            assert.match(await page.textContent("#remarks"), /the tool list has no .*Ø4\.1/);
        });
    });

    it("shows unexplained faces, and warns of them", () =>
        inPage(join(folder, "unexplained.html"), async (page) => {
            assert.deepEqual(await texts(page, "#legend button"), ["1 unexplained face", "1 hole"]);
            assert.match(await page.textContent("#remarks"), /1 unexplained face: .*residual/);
            await clickOn(page, hues.unexplained);
            assert.equal(await heading(page), "An unexplained face");
        }));

    it("shows a part that is its own stock", () =>
        inReport("tests/fixtures/step/block.step", async (page) => {
            assert.match(await page.textContent("#plan"), /nothing to cut/);
            await press(page, "[", "[");
            assert.equal(await step(page), 0);
        }));

    it("stays small and in order with a thousand features", () =>
        inReport(join(folder, "sieve.step"), async (page, plan, path) => {
            assert.equal(plan.features.length, 1000);
            assert.ok(statSync(path).size < 1.5e6);
            const rows = page.locator("[aria-label=manufacturing] [role=treeitem]:not([hidden])");
            assert.equal(await rows.count(), 11, "the blank, and a group for each diameter");

            const { id, faces } = plan.features[776];
            await page.fill("#search", `#${faces[0]}`);
            assert.equal(await rows.count(), 3);
            await press(page, "Enter");
            assert.match(await heading(page), new RegExp(`^${id} `));
            await page.click("#close-in");
            await page.fill("#search", "");
            const { x, y } = await pixelsOf(page, hues.selected);
            await page.click("#legend button");
            await page.mouse.click(x, y);
            assert.deepEqual(await marked(page, "manufacturing", "selected"), ["100 × hole", id]);
        }));

    it("fits a narrow screen, and takes a tap", () =>
        inReport(
            bracket,
            async (page) => {
                const { x, y } = await pixelsOf(page, hues.pocket);
                await page.touchscreen.tap(x, y);
                assert.match(await page.innerText("#picked"), /^pocket-/);
                await page.tap("#operation-8");
                assert.equal(await step(page), 8);
                assert.equal((await page.locator("#stage").boundingBox()).y, 0, "the part stays in sight");
                assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
            },
            { viewport: { width: 360, height: 720 }, hasTouch: true },
        ));

    it("prints a sheet with every setup, operation and reason", () =>
        inReport(bracket, async (page, { setups, operations, precedences }) => {
            await page.evaluate(() => window.dispatchEvent(new Event("beforeprint")));
            await page.emulateMedia({ media: "print" });
            assert.equal(await page.isVisible("#screen"), false);
            assert.equal(await page.locator("#sheet canvas").count(), setups.length + 1);
            assert.deepEqual(
                await texts(page, "#sheet td.tool"),
                operations.map(({ tool }) => tool.name),
            );
            const sheet = await page.innerText("#sheet");
            for (const { reason } of precedences) assert.ok(sheet.includes(reason), reason);
        }));

    it("says so where there is no WebGL, and works without it", () =>
        inReport(
            bracket,
            async (page) => {
                assert.match(await page.innerText("#viewer"), /no WebGL/);
                await node(page, "manufacturing", "slot-1").click();
                assert.match(await heading(page), /^slot-1 /);
                await page.click("#operation-2");
                assert.equal(await step(page), 2);
                await page.evaluate(() => window.dispatchEvent(new Event("beforeprint")));
                assert.equal(await page.locator("#sheet .setup").count(), 3);
            },
            { beforeLoad: () => (HTMLCanvasElement.prototype.getContext = () => null) },
        ));
});
