import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

function browserPath() {
    const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
    const path = process.env.CHROMIUM ?? onPath.find(existsSync);
    if (!path) throw new Error("install chromium, or set CHROMIUM to the path of a browser like it");
    return path;
}

/** Headless, drawing in software so that pictures do not depend on the machine, and unable to find any host. */
export function launchBrowser() {
    const args = [
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ];
    return chromium.launch({ executablePath: browserPath(), args });
}

/** Waits until the viewer has drawn what was last asked of it. */
export const drawn = (page) =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** The driver's own call returns before the page has the event. */
export async function turnWheel(page, pixels) {
    const waiting = await page.evaluateHandle(() => ({
        arrival: new Promise((done) => window.addEventListener("wheel", () => done(), { once: true })),
    }));
    await page.mouse.wheel(0, pixels);
    await waiting.evaluate(({ arrival }) => arrival);
}

/** `faults` gathers all that the page logs as an error, throws, or asks for beyond its own file. */
export async function openReport(browser, path, { beforeLoad, ...options } = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
    const address = pathToFileURL(path).href;
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("request", (request) => request.url() === address || faults.push(`asked for ${request.url()}`));
    if (beforeLoad) await page.addInitScript(beforeLoad);
    await page.goto(address);
    await page.waitForSelector("body[data-solid]").catch((error) => {
        throw new Error([error.message, ...faults].join("\n"));
    });
    await drawn(page);
    return { page, faults };
}
