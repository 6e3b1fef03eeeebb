import { el } from "unmill/dom.js";
import { chip, chips, detailsOf, facts, featureChips } from "unmill/panels/details.js";
import { setupText, subjectOf } from "unmill/plan/plan.js";
import { operationsOf, toolText, warningLine } from "unmill/plan/table.js";
import { decimal, minutesText, volumeText } from "unmill/words.js";

const warningsOf = (remarks, features) => [...new Set(remarks)].map((one) => warningLine(one, features));

function operationDetails({ part, select, goToStep }, operation) {
    const { number, kind, setup, direction, minutes, reach } = operation;
    const rule = ({ operation: other, reason }) =>
        el("p", {}, other !== operation && chip(`op ${other.number}`, () => goToStep(other.number)), reason);
    // Why features are left to the residual takes too many words for the table.
    const remarks =
        kind === "residual" ? operation.features.flatMap((one) => one.remarks) : operation.remarks;
    const isWithin = ({ operation: other }) => other === operation;
    const numbers = [
        ["Tool", toolText(operation)],
        ["Pointing", direction?.text],
        ["Reach", reach > 0 && `${decimal(reach)} mm`],
        ["Removes", volumeText(operation.volume)],
        ["Cutting", minutes !== null && `${minutesText(minutes)} min`],
    ];
    return [
        el("h2", {}, `Op ${number}: ${kind} ${subjectOf(operation)} `, el("span", {}, operation.callout)),
        el("div", { class: "sizes" }, facts(numbers)),
        facts([
            ["Setup", `${setup.number}, ${setupText(setup)}`],
            ["Features", featureChips(part, operation.features, select)],
            ["Warnings", warningsOf(remarks, operation.features)],
            ["Comes after", operation.waitsFor.filter((one) => !isWithin(one)).map(rule)],
            ["Within it", operation.waitsFor.filter(isWithin).map(rule)],
            ["Comes before", operation.comesBefore.map(rule)],
        ]),
    ];
}

function help() {
    return [
        el("h2", {}, "Nothing is selected"),
        el(
            "p",
            {},
            "Pick a face or a node to see its sizes and what a change to it would affect. Pick an operation, or move the slider, to see what it removes.",
        ),
        facts([
            ["The part", "Drag to turn, Shift-drag to move, scroll to zoom"],
            ["Keys", "Tab to a panel, then the arrows. [ and ] step through the plan, / finds, Esc clears"],
        ]),
    ];
}

/** What the details panel holds for a selection. */
export function planDetailsOf(page, selection) {
    if (selection.operation) return operationDetails(page, selection.operation);
    if (!selection.title && !selection.region) return help();
    const chipOf = ({ number, kind, tool }) =>
        chip(`op ${number}: ${tool ?? kind}`, () => page.goToStep(number));
    return detailsOf(page.part, selection, page.select, [
        ["Cut in", chips(operationsOf(page.plan, selection), chipOf)],
        [
            "Warnings",
            warningsOf(
                selection.features.flatMap((feature) => feature.remarks),
                selection.features,
            ),
        ],
    ]);
}
