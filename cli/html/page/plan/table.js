import { el, fill, onKeys, reveal, setAttribute } from "unmill/dom.js";
import { idsOf, setupText, subjectOf, timeText } from "unmill/plan/plan.js";
import { capitalised, counted, decimal, minutesText, volumeText } from "unmill/words.js";

const columns = {
    number: "Op",
    kind: "Kind",
    subject: "Features and sizes",
    tool: "Tool",
    reach: "Reach",
    volume: "Removes",
    time: "min",
};

export function reasonText(operation, { operation: earlier, reason }) {
    return `${earlier === operation ? "Within it" : `After op ${earlier.number}`}: ${reason}`;
}

export function toolText(operation) {
    return operation.tool ?? (operation.kind === "residual" ? "to be planned" : "none fits");
}

function sizeText({ callout, undercut }) {
    return [callout, undercut && !callout.includes("undercut") && "undercut"].filter(Boolean).join(", ");
}

export const headingRow = () =>
    el(
        "tr",
        {},
        Object.entries(columns).map(([name, text]) => el("th", { class: name, scope: "col" }, text)),
    );

/** The warning says which features it is about, unless those are all of the `features` beside it. */
export function warningLine({ message, selection }, features) {
    const warned = new Set(selection.features);
    const some = features.filter((feature) => warned.has(feature));
    const text = some.length < features.length ? `${idsOf(some, 3)}: ${message}` : capitalised(message);
    return el("p", { class: "warning" }, text);
}

export function operationRow(operation, mostNames) {
    const sizes = el("span", { class: "callout" }, sizeText(operation));
    const cells = {
        number: String(operation.number),
        kind: operation.kind,
        subject: [
            el("p", { class: "sizes" }, el("b", {}, subjectOf(operation, mostNames)), " ", sizes),
            operation.specifications.map((line) => el("p", { class: "specification" }, line)),
            operation.remarks.map((remark) => warningLine(remark, operation.features)),
            operation.waitsFor.map((rule) => el("p", { class: "reason" }, reasonText(operation, rule))),
        ],
        tool: el("span", { class: operation.tool ? undefined : "lacking" }, toolText(operation)),
        reach: operation.reach > 0 && decimal(operation.reach, 2),
        volume: volumeText(operation.volume),
        time: operation.minutes !== null && minutesText(operation.minutes),
    };
    return el(
        "tr",
        { class: "operation" },
        Object.keys(columns).map((name) => el("td", { class: name }, cells[name])),
    );
}

export const setupSummary = ({ operations }) =>
    `${counted(operations.length, "operation")}, ${timeText(operations)}`;

function setupRow(setup) {
    const words = [
        el("b", {}, `Setup ${setup.number}`),
        ` ${setupText(setup)}`,
        el("span", {}, setupSummary(setup)),
    ];
    return el(
        "tr",
        { class: "setup" },
        el("th", { colspan: Object.keys(columns).length, scope: "rowgroup" }, words),
    );
}

function remarksList(plan, select) {
    const item = ({ subject, message, selection }) =>
        el(
            "li",
            { class: "warning" },
            el("button", { class: "link", click: () => select(selection) }, subject),
            `: ${message}`,
        );
    return el(
        "div",
        { id: "remarks", tabindex: -1 },
        plan.remarks.length > 0 && [el("h2", {}, "Warnings"), el("ul", {}, plan.remarks.map(item))],
        plan.inStock.length > 0 && el("p", {}, `Already in the stock: ${idsOf(plan.inStock)}`),
        plan.operations.length === 0 && el("p", {}, "The part is its stock: there is nothing to cut."),
    );
}

/** The operations by setup, then the warnings. Returns the function that shows a selection in them. */
export function showTable(host, plan, { select, goToStep }) {
    const rows = new Map(plan.operations.map((operation) => [operation, operationRow(operation)]));
    for (const [{ number }, row] of rows) {
        row.id = `operation-${number}`;
        row.addEventListener("click", () => goToStep(number));
    }
    let current = 0;
    const step = (count) => () => goToStep(Math.min(Math.max(current + count, 1), rows.size));
    const keydown = onKeys({
        ArrowDown: step(1),
        ArrowUp: step(-1),
        Home: step(-Infinity),
        End: step(Infinity),
        Enter: step(0),
    });
    const table = el(
        "table",
        { role: "grid", "aria-label": "Operations", tabindex: 0, keydown },
        el("thead", {}, headingRow()),
        plan.setups.map((setup) =>
            el(
                "tbody",
                {},
                setupRow(setup),
                setup.operations.map((one) => rows.get(one)),
            ),
        ),
    );
    fill(host, rows.size > 0 && table, remarksList(plan, select));

    return (selection) => {
        const marked = new Set(operationsOf(plan, selection));
        for (const [operation, row] of rows)
            setAttribute(row, "aria-selected", String(marked.has(operation)));
        const [first] = marked;
        if (!first || document.activeElement.closest("#remarks")) return;
        current = first.number;
        table.setAttribute("aria-activedescendant", rows.get(first).id);
        reveal(host, rows.get(first));
    };
}

/** Those that cut the selected features, or finish the selected faces of no feature. */
export function operationsOf(plan, { operation, features, faces }) {
    if (operation) return [operation];
    const cutting = new Set(features.flatMap((feature) => feature.operations));
    const finishes = (one) => cutting.size === 0 && one.faces.some((face) => faces.has(face));
    return plan.operations.filter((one) => cutting.has(one) || finishes(one));
}
