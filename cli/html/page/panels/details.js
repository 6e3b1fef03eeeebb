import { el } from "unmill/dom.js";
import { swatch } from "unmill/panels/legend.js";
import { featureSelection, regionSelection } from "unmill/part/selection.js";
import { capitalised, counted, decimal, listed } from "unmill/words.js";

const mostChips = 12;
const mostNumbers = 8;

/** A list of `[name, value]`, without the rows or values that are empty. */
export function facts(rows) {
    const filled = rows.filter((row) => row && [row[1]].flat().some(Boolean));
    return el(
        "dl",
        {},
        filled.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value))),
    );
}

export const chip = (text, click, mark) => el("button", { class: "chip", "data-mark": mark, click }, text);

/** The first few, and a button for the others. */
export function chips(items, chipOf) {
    const showAll = ({ target }) => {
        const others = el("span", {}, items.slice(mostChips).map(chipOf));
        target.replaceWith(others);
        others.firstChild.focus();
    };
    const more = items.length > mostChips && chip(`and ${items.length - mostChips} more`, showAll);
    return [...items.slice(0, mostChips).map(chipOf), more];
}

export function featureChips(part, features, select) {
    return chips(features, (feature) => chip(feature.id, () => select(featureSelection(part, feature))));
}

function sizeText(name, value) {
    if (typeof value === "boolean") return value ? "yes" : "no";
    if (typeof value === "string" || /^(open_|islands)/.test(name)) return String(value);
    return decimal(value) + (/angle|draft/.test(name) ? "°" : " mm");
}

function sizesOf(feature) {
    const sizes = Object.entries(feature.sizes)
        .filter(([, value]) => value !== 0)
        .map(([name, value]) => [capitalised(name.replaceAll("_", " ")), sizeText(name, value)]);
    return el("div", { class: "sizes" }, facts(sizes));
}

function facesText(faces) {
    const numbers = [...faces].flatMap((face) => face.numbers).sort((a, b) => a - b);
    return listed(
        numbers.map((number) => `#${number}`),
        mostNumbers,
    );
}

function impactFacts(part, { region, impact }, select) {
    const chipsOf = (mark) => {
        const chipOf = (other) => chip(other.id, () => select(regionSelection(part, other)), mark);
        return impact[mark].length > 0 ? chips(impact[mark], chipOf) : "nothing";
    };
    return el(
        "div",
        { class: "impact" },
        el("h3", {}, `A change to ${region.id} affects`),
        facts([
            ["Directly", chipsOf("direct")],
            ["Indirectly", chipsOf("indirect")],
        ]),
    );
}

function headingOf({ title, face, region, mainFeature: feature, faces }) {
    if (title) return el("h2", {}, title);
    if (feature)
        return el(
            "h2",
            {},
            swatch(feature.type, feature.colour),
            `${feature.id} `,
            el("span", {}, feature.callout),
        );
    const kind = face?.isUnexplained ? "An unexplained face" : "A face of the stock";
    return el(
        "h2",
        {},
        swatch(region.type),
        face ? kind : `${region.id} `,
        !face && el("span", {}, counted(faces.size, "face")),
    );
}

/** Sizes and impact. `moreFacts` are rows for `facts`, from what else the page knows of the selection. */
export function detailsOf(part, selection, select, moreFacts = []) {
    const main = selection.mainFeature;
    const others = selection.features.filter((feature) => feature !== main);
    return [
        headingOf(selection),
        main && sizesOf(main),
        facts([
            ["At", main?.place],
            ["Pattern", main?.pattern],
            ["May be tapped", main?.threads.join(" or ")],
            [main ? "Also" : "Features", featureChips(part, others, select)],
            ...moreFacts,
            selection.face ? ["Face", facesText([selection.face])] : ["Faces", facesText(selection.faces)],
        ]),
        selection.impact && impactFacts(part, selection, select),
    ];
}
