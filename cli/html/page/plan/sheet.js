import { el } from "unmill/dom.js";
import { facts } from "unmill/panels/details.js";
import { idsOf, minutesOf, setupText } from "unmill/plan/plan.js";
import { summaryOf } from "unmill/plan/summary.js";
import { headingRow, operationRow, reasonText, setupSummary } from "unmill/plan/table.js";
import { decimal, minutesText } from "unmill/words.js";

const mostRowsBesidePicture = 3;

/** Each tool once, in the order of first use, with the operations that use it. */
function toolsOf(operations) {
    const tools = new Map();
    for (const operation of operations.filter(({ tool }) => tool))
        tools.set(operation.tool, [...(tools.get(operation.tool) ?? []), operation]);
    return [...tools];
}

function toolTable(operations) {
    const row = (tag, tool, numbers, reach, time) =>
        el(
            "tr",
            {},
            el(tag, {}, tool),
            el(tag, {}, numbers),
            el(tag, { class: "reach" }, reach),
            el(tag, { class: "time" }, time),
        );
    const rows = toolsOf(operations).map(([tool, uses]) => {
        const reach = Math.max(...uses.map((use) => use.reach));
        const numbers = uses.map((use) => use.number).join(", ");
        return row("td", tool, numbers, reach > 0 && decimal(reach, 2), minutesText(minutesOf(uses)));
    });
    const heading = el("thead", {}, row("th", "Tool", "Operations", "Reach", "min"));
    return rows.length > 0 && el("table", { class: "tools" }, heading, el("tbody", {}, rows));
}

function setupSection(setup, picture) {
    const rows = setup.operations.map((operation) => operationRow(operation, Infinity));
    const title = el("h2", {}, `Setup ${setup.number}`);
    const about = el(
        "div",
        {},
        title,
        el("p", {}, setupText(setup)),
        el("p", { class: "muted" }, setupSummary(setup)),
    );
    return el(
        "section",
        { class: picture && rows.length <= mostRowsBesidePicture ? "setup short" : "setup" },
        el("div", { class: "about" }, about, picture),
        el("table", {}, el("thead", {}, headingRow()), el("tbody", {}, rows)),
    );
}

function section(title, content) {
    return content && el("section", {}, el("h2", {}, title), content);
}

const list = (lines) =>
    lines.length > 0 &&
    el(
        "ul",
        {},
        lines.map((line) => el("li", {}, line)),
    );

/** The printed sheet. `pictureOf(setup, width, height)` gives a canvas or nothing; with no setup, of the part. */
export function sheetOf({ name, source, notes }, plan, pictureOf) {
    const blanks = ["Material", "Planned by", "Date"].map((label) => [label, el("span", { class: "blank" })]);
    const heading = el(
        "div",
        {},
        el("p", { class: "muted" }, "Setup sheet"),
        el("h1", {}, name),
        el("p", {}, source),
    );
    const reasons = plan.operations.flatMap((operation) =>
        operation.waitsFor.map((rule) => [
            el("b", {}, `Op ${operation.number}. `),
            reasonText(operation, rule),
        ]),
    );
    const inStock = plan.inStock.length > 0 ? [`Already in the stock: ${idsOf(plan.inStock)}`] : [];
    return [
        el(
            "header",
            {},
            el("div", {}, heading, facts([...summaryOf(plan), ...blanks])),
            pictureOf(undefined, 400, 300),
        ),
        el(
            "p",
            { class: "muted" },
            "Sizes are in millimetres. Times are of cutting alone. Each picture shows in red what its setup removes.",
        ),
        section(
            "Warnings",
            list(plan.remarks.map(({ subject, message }) => [el("b", {}, subject), `: ${message}`])),
        ),
        plan.setups.map((setup) => setupSection(setup, pictureOf(setup, 300, 210))),
        section("Tools", toolTable(plan.operations)),
        section("Reasons for the order", list(reasons)),
        section("Notes", list([...inStock, ...notes])),
    ];
}
