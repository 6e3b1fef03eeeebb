import { kinds } from "unmill/diff/colours.js";
import { el, onKeys } from "unmill/dom.js";
import { typeset } from "unmill/words.js";

export function swatch(change) {
    const { colour, finish } = kinds[change];
    return el("i", { class: finish ? "swatch hatched" : "swatch", style: { "--colour": colour } });
}

function lineOf(row, hasSwatch, select) {
    const step = (neighbour) => () => {
        row.line[neighbour]?.focus();
        row.line[neighbour]?.click();
    };
    const choose = () => select([row]);
    const keydown = onKeys({
        ArrowDown: step("nextElementSibling"),
        ArrowUp: step("previousElementSibling"),
        Enter: choose,
        " ": choose,
    });
    const sign = el("span", { class: "sign", "aria-hidden": "true" }, kinds[row.change].sign);
    row.line = el(
        "tr",
        { tabindex: 0, click: choose, keydown },
        el("td", { class: "change" }, hasSwatch && swatch(row.change), sign, row.change),
        el("td", {}, el("b", {}, row.subject)),
        el("td", {}, typeset(row.words)),
    );
    return row.line;
}

/** A heading and its table, or nothing if there are no rows. Each row gets its element as `line`. */
export function tableOf(title, rows, select, { hasSwatches = false } = {}) {
    if (rows.length === 0) return [];
    const lines = rows.map((row) => lineOf(row, hasSwatches, select));
    return [title && el("h2", {}, title), el("table", {}, el("tbody", {}, lines))];
}

/** A button for each kind of change among the rows, which selects them all. */
export function legendOf(rows, select) {
    return Object.keys(kinds).map((change) => {
        const some = rows.filter((row) => row.change === change);
        const count = some.reduce((sum, row) => sum + row.count, 0);
        const words = change === "changed" ? "other faces that differ" : `${count} ${change}`;
        return count > 0 && el("button", { class: "key", click: () => select(some) }, swatch(change), words);
    });
}
