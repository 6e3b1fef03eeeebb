import { impactOf } from "unmill/part/part.js";

// A selection is a value that every panel shows in its own way:
//   faces, features   what is picked, and the `mainFeature` if there is one
//   marks             "selected", "direct" or "indirect", for the regions that have one
//   revealed          the regions that the trees scroll to
// and the `face`, `region` with its `impact`, `operation` or `title` that says how it came about.

export const nothing = { faces: new Set(), features: [], marks: new Map(), revealed: [] };

export function regionSelection(part, region) {
    const impact = impactOf(part, region);
    const marks = new Map([[region, "selected"]]);
    for (const [mark, regions] of Object.entries(impact)) for (const other of regions) marks.set(other, mark);
    const revealed = [region, ...impact.direct.filter((other) => other.parent), ...impact.direct];
    const { features, mainFeature } = region;
    return { faces: new Set(region.faces), features, mainFeature, marks, revealed, region, impact };
}

/** The face's feature. The change that is followed is one to its region in the last view, the machinist's. */
export function faceSelection(part, face) {
    const faces = new Set(face.features[0]?.faces ?? [face]);
    const selection = regionSelection(part, face.regions.at(-1));
    return {
        ...selection,
        face,
        faces,
        features: face.features,
        mainFeature: face.features[0],
        revealed: face.regions,
    };
}

export function featureSelection(part, feature) {
    const face = feature.faces.find((one) => one.features[0] === feature) ?? feature.faces[0];
    return {
        ...faceSelection(part, face),
        face: undefined,
        faces: new Set(feature.faces),
        features: [feature],
        mainFeature: feature,
    };
}

/** Many things at once, such as those that a warning is about. */
export function groupSelection(title, features, faces = features.flatMap((feature) => feature.faces)) {
    const regions = [...new Set(faces.flatMap((face) => face.regions))].filter((region) => region.parent);
    const marks = new Map(regions.map((region) => [region, "selected"]));
    return { faces: new Set(faces), features, marks, revealed: regions, title };
}
