// From the palette of Okabe and Ito, whose colours stay apart in each kind of colour blindness. The signs say the
// same without colour.
export const kinds = {
    retyped: { colour: "#cc79a7", sign: "≠" },
    resized: { colour: "#0072b2", sign: "↔" },
    moved: { colour: "#f0e442", sign: "→" },
    reshaped: { colour: "#56b4e9", sign: "~" },
    removed: { colour: "#d55e00", sign: "−" },
    added: { colour: "#009e73", sign: "+" },
    changed: { colour: "#333333", sign: "!", finish: "hatched" },
    kept: { colour: "#dfe2e7", sign: "=" },
};

/** For the viewer. A change shows through the part, so that none hides on its far side. */
export function lookOf(change = "kept") {
    const { colour, finish = "seenThrough" } = kinds[change];
    return change === "kept" ? { colour } : { colour, finish };
}

/** What is selected stands out even where it has not changed. */
export const selectedLookOf = (change = "kept") =>
    change === "kept" ? { colour: "#7d8794", finish: "seenThrough" } : lookOf(change);
