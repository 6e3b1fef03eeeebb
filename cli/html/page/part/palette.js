const typeColours = {
    hole: "#4f9be0",
    pocket: "#58b884",
    slot: "#a58ae0",
    step: "#e3bd6b",
    groove: "#41b9c4",
    turned: "#8fb4d9",
    chamfer: "#e58f6b",
    fillet: "#b5cf62",
    face: "#9fd3c7",
    profile: "#d6a9b8",
    thread: "#7080d8",
    marking: "#8a6a4f",
    freeform: "#c5b394",
    boss: "#e3bd6b",
    rib: "#e3bd6b",
    unexplained: "#ec1380",
};
const stockColour = "#c2c8d0";
const fadedColour = "#e2e5ea";

// page.css has lighter tints of these for the trees.
const markColours = { selected: "#1668f2", direct: "#ff9124", indirect: "#f5dc6a" };
export const removalColour = "#f2451e";

export const colourOfType = (type) => typeColours[type] ?? stockColour;

/** Lighter for an amount above zero, and darker below. */
function shaded(colour, amount) {
    const channels = [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
    const shade = (value) => Math.round(value + amount * (amount > 0 ? 255 - value : value));
    return `#${channels.map((value) => shade(value).toString(16).padStart(2, "0")).join("")}`;
}

/** Gives each feature a `colour`: the hue of its type, in a shade that features of the same sizes share. */
export function colourFeatures(features) {
    const shades = [0, 0.32, -0.18, 0.16, -0.09];
    const kindsOfType = new Map();
    for (const feature of features) {
        if (!kindsOfType.has(feature.type)) kindsOfType.set(feature.type, new Map());
        const kinds = kindsOfType.get(feature.type);
        if (!kinds.has(feature.callout)) kinds.set(feature.callout, shades[kinds.size % shades.length]);
        feature.colour = shaded(colourOfType(feature.type), kinds.get(feature.callout));
    }
}

/** For the viewer. A stage has faces that the part has not, which are undefined. */
export function lookOf(face) {
    if (face?.isUnexplained) return { colour: typeColours.unexplained, finish: "hatched" };
    return { colour: face?.features[0]?.colour ?? stockColour };
}

/** Against these, a removal stands out. */
export const paleLookOf = (face) => (face?.isUnexplained ? lookOf(face) : { colour: fadedColour });

export function markedLookOf(face, selection) {
    if (selection.faces.has(face)) return { colour: markColours.selected, finish: "seenThrough" };
    if (face?.isUnexplained) return lookOf(face);
    // A root has most of the faces, and to mark it would hide the rest.
    const marks = (face?.regions ?? [])
        .filter((region) => region.parent)
        .map((region) => selection.marks.get(region));
    return {
        colour: markColours[["direct", "indirect"].find((mark) => marks.includes(mark))] ?? fadedColour,
    };
}
