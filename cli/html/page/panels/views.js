import { el, fill } from "unmill/dom.js";
import { swatch } from "unmill/panels/legend.js";
import { Tree } from "unmill/panels/tree.js";
import { groupSelection, regionSelection } from "unmill/part/selection.js";
import { capitalised, counted } from "unmill/words.js";

const fewestInGroup = 6;

const calloutOf = (region) => region.mainFeature?.callout || counted(region.faces.length, "face");

function labelOf(region, name) {
    const callout = calloutOf(region);
    const details = el("span", { class: "callout", title: callout }, callout);
    return [swatch(region.type, region.mainFeature?.colour), el("b", {}, name), details];
}

/** Leaves of one type and the same sizes go into a group, where there are many. */
function childrenOf(region) {
    const kinds = new Map();
    for (const child of region.children) {
        const kind = child.children.length === 0 ? `${child.type} ${calloutOf(child)}` : child;
        if (!kinds.has(kind)) kinds.set(kind, []);
        kinds.get(kind).push(child);
    }
    return [...kinds.values()].flatMap((regions) => {
        const children = regions.map(nodeOf);
        if (regions.length < fewestInGroup) return children;
        const title = `${regions.length} × ${regions[0].type}`;
        return { isGroup: true, title, label: labelOf(regions[0], title), children, searchText: "" };
    });
}

function nodeOf(region) {
    const numbers = region.faces.flatMap((face) => face.numbers.map((number) => `#${number} `));
    const words = [
        region.name,
        ...region.features.flatMap((feature) => [feature.id, feature.callout]),
        ...numbers,
    ];
    const searchText = `${words.join(" ")} `.toLowerCase();
    return { item: region, label: labelOf(region, region.name), children: childrenOf(region), searchText };
}

function selectionOf(part, node) {
    if (!node.isGroup) return regionSelection(part, node.item);
    const regions = node.children.map((child) => child.item);
    const features = [...new Set(regions.flatMap((region) => region.features))];
    return groupSelection(
        node.title,
        features,
        regions.flatMap((region) => region.faces),
    );
}

/** The views' trees side by side, under a search box. Returns the function that shows a selection in them. */
export function showViews(host, part, select) {
    const pick = (node) => select(selectionOf(part, node));
    const trees = part.views.map((view) => new Tree(view.name, nodeOf(view.regions[0]), pick));
    const search = el("input", {
        type: "search",
        id: "search",
        placeholder: "Find a feature, a size or a #face",
        "aria-label": "Find in the trees",
        input() {
            // A face's number must match whole.
            const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
            for (const tree of trees)
                tree.filter(words.map((word) => (/^#\d+$/.test(word) ? `${word} ` : word)));
        },
        keydown(event) {
            if (event.key !== "Enter") return;
            const region = trees.map((tree) => tree.found()[0]).findLast(Boolean);
            if (region) select(regionSelection(part, region));
        },
    });
    const column = (view, i) =>
        el("div", { class: "view" }, el("h2", {}, capitalised(view.name)), trees[i].element);
    fill(host, search, part.views.map(column));
    return (selection) => trees.forEach((tree) => tree.mark(selection.marks, selection.revealed));
}
