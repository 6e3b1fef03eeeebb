import { typeset } from "unmill/words.js";

/**
 * The data of `write_page_part`, with objects in place of its indices and ids, and links both ways. A face has
 * its `features`, the smallest first, and one region for each view.
 */
export function linkPart(data) {
    const faces = new Map(data.faces.map((face) => [face.id, { ...face, features: [], regions: [] }]));
    const facesOf = (owner) => owner.faces.map((id) => faces.get(id));
    const linkFeature = (feature, index) => ({
        ...feature,
        index,
        callout: typeset(feature.callout),
        faces: facesOf(feature),
        operations: [],
        remarks: [],
    });
    const features = data.features.map(linkFeature);
    for (const feature of [...features].sort((a, b) => a.faces.length - b.faces.length))
        for (const face of feature.faces) face.features.push(feature);
    for (const pattern of data.patterns)
        for (const member of pattern.members) features[member].pattern = typeset(pattern.callout);
    const unexplained = facesOf({ faces: data.unexplained });
    for (const face of unexplained) face.isUnexplained = true;

    const views = data.views.map((view) =>
        linkView(view, facesOf, [...features, ...view.features.map(linkFeature)]),
    );
    return { faces, features, unexplained, views, axes: data.axes };
}

function linkView({ name, regions: rows }, facesOf, features) {
    const featuresById = new Map(features.map((feature) => [feature.id, feature]));
    const view = { name, regions: [] };
    for (const row of rows) {
        const region = {
            ...row,
            view,
            name: row.id.slice(name.length + 1),
            parent: view.regions[row.parent],
            children: [],
            faces: facesOf(row),
            features: row.features.map((id) => featuresById.get(id)),
        };
        region.parent?.children.push(region);
        // A root may hold a chamfer or two, but is none of them.
        region.mainFeature = region.parent && region.features[0];
        for (const face of region.faces) face.regions.push(region);
        view.regions.push(region);
    }
    return view;
}

const sharing = (regions) =>
    new Set(regions.flatMap((region) => region.faces.flatMap((face) => face.regions)));

/** The rule of `impact_of`. It is applied here because the answers for all regions could far outweigh the part. */
export function impactOf(part, changed) {
    const direct = sharing([changed]);
    const reached = sharing([...direct]).add(changed);
    const all = part.views.flatMap((view) => view.regions);
    // Parents come before their children. A root that is only affected does not pass the change on.
    for (const region of all)
        if (reached.has(region.parent) && (region.parent.parent || region.parent === changed))
            reached.add(region);
    const others = all.filter((region) => region !== changed && reached.has(region));
    return {
        direct: others.filter((region) => direct.has(region)),
        indirect: others.filter((region) => !direct.has(region)),
    };
}
