import { lookOf, selectedLookOf } from "unmill/diff/colours.js";
import { legendOf, tableOf } from "unmill/diff/tables.js";
import { byId, el, fill, reveal, setAttribute } from "unmill/dom.js";
import { capitalised } from "unmill/words.js";

export const sides = ["before", "after"];

/** The changes to one solid. It holds the view and the selection, and hands them to the viewers and the tables. */
export class ChangesPage {
    #viewers;
    #data;
    #rows = [];
    #rowOfFace = {};
    #selected = [];

    constructor(viewers, data, films) {
        this.#viewers = viewers;
        this.#data = data;
        for (const side of sides) {
            viewers[side].load(films[side]);
            viewers[side].show({ frame: 0 });
        }
        viewers.before.pose({ up: [0, 0, 1], right: [1, 0, 0] }, 0);
        byId("shop").hidden = !data.totals;
        fill(
            byId("shop"),
            el("h2", {}, "Plan"),
            el("p", {}, data.totals),
            data.plan.length === 0 && el("p", { class: "muted" }, "No operation, tool or setup changes."),
            tableOf("", data.plan, this.select),
        );
    }

    showView(name) {
        const { views, whole, faces, patterns } = this.#data;
        const features = [...whole, ...(views[name] ?? [])];
        this.#rows = [...features, ...faces];
        for (const side of sides) this.#rowOfFace[side] = rowsByFace(this.#rows, side);
        fill(byId("keys"), legendOf(this.#rows, this.select));
        fill(
            byId("features"),
            tableOf(whole.length > 0 ? "Solid" : `${capitalised(name)} view`, features, this.select, {
                hasSwatches: true,
            }),
            tableOf("Not accounted for by any feature", faces, this.select, { hasSwatches: true }),
            tableOf("Patterns", patterns, this.select),
        );
        this.select([]);
    }

    select = (rows) => {
        this.#selected = rows;
        const chosen = new Set(rows);
        for (const row of [...this.#rows, ...this.#data.patterns, ...this.#data.plan])
            setAttribute(row.line, "aria-current", chosen.has(row) ? "true" : undefined);
        for (const side of sides) this.#paint(side);
        byId("close-in").disabled = sides.every((side) => this.#selectedFaces(side).size === 0);
    };

    pick(side, tag) {
        const row = this.#rowOfFace[side].get(tag);
        const hasChanged = row && row.change !== "kept";
        this.select(hasChanged ? [row] : []);
        if (hasChanged) reveal(byId("features"), row.line);
    }

    closeIn() {
        const [before, after] = sides.map((side) => this.#selectedFaces(side));
        this.#viewers.before.closeIn(
            (tag) => before.has(tag),
            (tag) => after.has(tag),
        );
    }

    #selectedFaces(side) {
        return new Set(this.#selected.flatMap((row) => row[side]));
    }

    /** With a selection, all else is grey. */
    #paint(side) {
        const faces = this.#selectedFaces(side);
        const changeOf = (tag) => this.#rowOfFace[side].get(tag)?.change;
        this.#viewers[side].paint((tag) => {
            if (this.#selected.length === 0) return lookOf(changeOf(tag));
            return faces.has(tag) ? selectedLookOf(changeOf(tag)) : lookOf();
        });
    }
}

/** A face that several features share is coloured as the first that has changed. */
function rowsByFace(rows, side) {
    const found = new Map();
    for (const row of rows)
        for (const face of row[side])
            if ((found.get(face)?.change ?? "kept") === "kept") found.set(face, row);
    return found;
}
