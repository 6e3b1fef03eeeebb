import { unexplainedSelection } from "unmill/panels/legend.js";
import { groupSelection } from "unmill/part/selection.js";
import { counted, listed, typeset } from "unmill/words.js";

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

export const idsOf = (features) =>
    listed(
        features.map((feature) => feature.id),
        6,
    );

/** All that needs a planner's eye, the gravest first: `{subject, message, selection, operations}`. */
function remarksOf(data, part, operations) {
    const featuresAt = (indices) =>
        indices.filter((index) => index !== null).map((index) => part.features[index]);
    const remark = (subject, message, features, where) => ({
        subject,
        message,
        selection: groupSelection(subject, features),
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
        return remark(warning.ids, warning.message, features, [...firstCuts]);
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

export function subjectOf(operation) {
    return operation.ids || (operation.kind === "residual" ? "what no feature accounts for" : "the stock");
}

export const minutesOf = (operations) =>
    operations.reduce((sum, operation) => sum + (operation.minutes ?? 0), 0);

/** For a total, which would otherwise look complete. */
export function untimedText(operations) {
    const count = operations.filter((operation) => operation.minutes === null).length;
    return count > 0 ? `besides ${counted(count, "operation")} with no tool` : "";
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
        return { right, up: rest.map((value) => value / Math.hypot(...rest)) };
    }
    const up = setup ? setup.direction.vector.map((value) => -value) : z;
    return { up, right: across(up) };
}

/** The setup that finishes the most faces shows the part best. */
export function mainSetup(plan) {
    const facesOf = (setup) => setup.operations.reduce((sum, operation) => sum + operation.faces.length, 0);
    return [...plan.setups].sort((a, b) => facesOf(b) - facesOf(a))[0];
}
