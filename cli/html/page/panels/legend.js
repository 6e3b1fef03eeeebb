import { el, fill } from "unmill/dom.js";
import { colourOfType } from "unmill/part/palette.js";
import { groupSelection } from "unmill/part/selection.js";
import { counted } from "unmill/words.js";

export function swatch(type, colour = colourOfType(type)) {
    return el("i", {
        class: type === "unexplained" ? "swatch hatched" : "swatch",
        style: { "--colour": colour },
    });
}

export function unexplainedSelection(part) {
    const count = part.unexplained.reduce((sum, face) => sum + Math.max(face.numbers.length, 1), 0);
    return groupSelection(counted(count, "unexplained face"), [], part.unexplained);
}

/** A button for each type of feature, which selects them all. */
export function showLegend(host, part, select) {
    const button = (type, selection) =>
        el("button", { class: `key ${type}`, click: () => select(selection) }, swatch(type), selection.title);
    const types = [...new Set(part.features.map((feature) => feature.type))];
    const keys = types.map((type) => {
        const features = part.features.filter((feature) => feature.type === type);
        const noun = ["turned", "freeform"].includes(type) ? `${type} feature` : type;
        return button(type, groupSelection(counted(features.length, noun), features));
    });
    fill(host, part.unexplained.length > 0 && button("unexplained", unexplainedSelection(part)), keys);
}
