// What the viewer has drawn.

import { drawn } from "./browser.js";

/** For each colour: the range of its hue in degrees, and the least that its channels spread, of 255. */
export const hues = {
    pocket: [135, 160, 50],
    selected: [210, 225, 130],
    removal: [0, 20, 30],
    unexplained: [320, 340, 130],
};

/** How many of the viewer's pixels have the colour, and where on the page is one well inside a patch of it. */
export async function pixelsOf(page, hue, viewer = "#viewer") {
    await drawn(page);
    return page.locator(`${viewer} canvas`).evaluate((canvas, [low, high, leastSpread]) => {
        const { data, width, height } = canvas
            .getContext("2d")
            .getImageData(0, 0, canvas.width, canvas.height);
        const hasHue = (r, g, b) => {
            const degrees = (Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b) * 180) / Math.PI;
            const angle = (degrees + 360) % 360;
            return angle >= low && angle <= high && Math.max(r, g, b) - Math.min(r, g, b) >= leastSpread;
        };
        // For each pixel, the side of the largest square of the colour that ends there.
        const sides = new Uint16Array(width * height);
        const axesWidth = 130;
        let [count, best] = [0, 0];
        for (let i = width + 1; i < sides.length; ++i) {
            if (i % width > width - axesWidth || !hasHue(data[4 * i], data[4 * i + 1], data[4 * i + 2]))
                continue;
            ++count;
            sides[i] = 1 + Math.min(sides[i - 1], sides[i - width], sides[i - width - 1]);
            if (sides[i] > sides[best]) best = i;
        }
        const box = canvas.getBoundingClientRect();
        const onPage = (place) => ((place + 1 - sides[best] / 2) * box.width) / width;
        return { count, x: box.x + onPage(best % width), y: box.y + onPage(Math.floor(best / width)) };
    }, hue);
}

export async function clickOn(page, hue, viewer) {
    const { count, x, y } = await pixelsOf(page, hue, viewer);
    if (count === 0) throw new Error(`nothing has the hue ${hue}`);
    await page.mouse.click(x, y);
}

export async function pictureOf(page, viewer = "#viewer") {
    await drawn(page);
    return page.locator(`${viewer} canvas`).evaluate((canvas) => canvas.toDataURL());
}

/** Runs in the page: what the triangles of each frame enclose, for the shapes and for the removals. */
export async function volumesOfFrames(count) {
    const { readBlock } = await import("unmill/blocks.js");
    const { Film } = await import("unmill/viewer/film.js");
    const volumeOf = (film, frame) => {
        const corners = film
            .frames(frame)
            .triangles.map((i) => new THREE.Vector3().fromArray(film.points, 3 * i));
        let volume = 0;
        for (let i = 0; i < corners.length; i += 3)
            volume += corners[i].cross(corners[i + 1]).dot(corners[i + 2]) / 6;
        return volume;
    };
    const films = [new Film(await readBlock("shapes-0")), new Film(await readBlock("removals-0"))];
    return films.map((film) => Array.from({ length: count }, (_, frame) => volumeOf(film, frame)));
}
