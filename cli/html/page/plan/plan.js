import { unexplainedSelection } from "unmill/panels/legend.js";
import { groupSelection } from "unmill/part/selection.js";
import { minutesText, typeset } from "unmill/words.js";

/** The data of `write_page_plan`, linked to a part. Operations and setups get their `number`, from 1. */
export function linkPlan(data, part) {
    const setups = data.setups.map((setup, i) => ({ ...setup, number: i + 1, operations: [] }));
    const operations = data.operations.map((operation, i) => ({
        ...operation,
        number: i + 1,
        callout: typeset(operation.callout),
        setup: setups[operation.setup],
        features: operation.features.map((index) => part.features[index]),
        faces: operation.faces.map((id) => part.faces.get(id)),
        waitsFor: [],
        comesBefore: [],
        remarks: [],
    }));
    for (const operation of operations) {
        operation.setup.operations.push(operation);
        for (const feature of operation.features) feature.operations.push(operation);
    }
    for (const { earlier, later, reason } of data.precedences) {
        operations[later].waitsFor.push({ operation: operations[earlier], reason });
        if (earlier !== later) operations[earlier].comesBefore.push({ operation: operations[later], reason });
    }
    const remarks = remarksOf(data, part, operations);
    for (const remark of remarks) {
        for (const feature of remark.selection.features) feature.remarks.push(remark);
        for (const operation of remark.operations) operation.remarks.push(remark);
    }
    const inStock = data.inStock.map((index) => part.features[index]);
    return { ...data, stock: typeset(data.stock), setups, operations, remarks, inStock };
}

/** Names three or more neighbours by their ends, as in "hole-1 to hole-4". Beyond `most` names it only counts. */
export function idsOf(features, most = Infinity) {
    const runs = [];
    for (const feature of [...features].sort((a, b) => a.index - b.index)) {
        const before = runs.at(-1)?.at(-1);
        if (before?.type === feature.type && before.index + 1 === feature.index) runs.at(-1).push(feature);
        else runs.push([feature]);
    }
    const named = runs.flatMap((run) => (run.length > 2 ? [run] : run.map((feature) => [feature])));
    const names = named
        .slice(0, most)
        .map((run) => run[0].id + (run.length > 1 ? ` to ${run.at(-1).id}` : ""));
    const rest = named.slice(most).flat().length;
    return names.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** All that needs a planner's eye, the gravest first: `{subject, message, selection, operations}`. */
function remarksOf(data, part, operations) {
    const featuresAt = (indices) =>
        indices.filter((index) => index !== null).map((index) => part.features[index]);
    const remark = (subject, message, features, where) => ({
        subject,
        message,
        selection: groupSelection(idsOf(features, 3) || subject, features),
        operations: where,
    });
    const unexplained = unexplainedSelection(part);
    const message = "no feature accounts for this material, so it is left to the residual";
    const unknown = { subject: unexplained.title, message, selection: unexplained, operations: [] };

    const unreached = [...new Set(data.unreached.map(({ cause }) => cause))].map((cause) => {
        const features = featuresAt(
            data.unreached.filter((one) => one.cause === cause).map((one) => one.feature),
        );
        return remark(
            idsOf(features) || "A side of the stock",
            `left to the residual: ${cause}`,
            features,
            [],
        );
    });
    const toolless = operations
        .filter((operation) => operation.missingTool)
        .map((one) =>
            remark(`Op ${one.number}`, `the tool list has no ${one.missingTool}`, one.features, [one]),
        );
    const warnings = data.warnings.map((warning) => {
        const features = featuresAt(warning.features);
        const firstCuts = new Set(features.map((feature) => feature.operations[0]).filter(Boolean));
        return remark(idsOf(features), warning.message, features, [...firstCuts]);
    });
    return [...(part.unexplained.length > 0 ? [unknown] : []), ...unreached, ...toolless, ...warnings];
}

export function operationSelection(operation) {
    const faces =
        operation.faces.length > 0 ? operation.faces : operation.features.flatMap((one) => one.faces);
    return { ...groupSelection(`Op ${operation.number}`, operation.features, faces), operation };
}

export function setupText({ direction, freeEnd }) {
    return direction ? `tool pointing ${direction.text}` : `in the chuck, ${freeEnd.text} end out`;
}

export function subjectOf({ features, kind }, most = 3) {
    return idsOf(features, most) || (kind === "residual" ? "what no feature accounts for" : "the stock");
}

export const minutesOf = (operations) =>
    operations.reduce((sum, operation) => sum + (operation.minutes ?? 0), 0);

/** Owns up to the operations with no tool, without which the total would look complete. */
export function timeText(operations) {
    const untimed = operations.filter((operation) => operation.minutes === null).length;
    return `${minutesText(minutesOf(operations))} min${untimed > 0 ? ` + ${untimed} untimed` : ""}`;
}

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** How the part stands for the viewer: as on the machine, under a mill's spindle or along a lathe's bed. */
export function stanceOf(part, setup) {
    const { x, y, z } = part.axes;
    const across = (vector) => [x, y, z].find((axis) => Math.abs(dot(axis, vector)) < Math.SQRT1_2);
    if (setup?.freeEnd) {
        const right = setup.freeEnd.vector;
        const axis = across(right);
        const rest = axis.map((value, i) => value - dot(axis, right) * right[i]);
        return { right, up: rest.map((value) => value / Math.hypot(...rest)), sidelong: 1.2 };
    }
    const up = setup ? setup.direction.vector.map((value) => -value) : z;
    return { up, right: across(up) };
}

/** The setup that finishes the most faces shows the part best. */
export function mainSetup(plan) {
    const facesOf = (setup) => setup.operations.reduce((sum, operation) => sum + operation.faces.length, 0);
    return [...plan.setups].sort((a, b) => facesOf(b) - facesOf(a))[0];
}
