import { el, fill } from "unmill/dom.js";
import { subjectOf } from "unmill/plan/plan.js";
import { toolText } from "unmill/plan/table.js";
import { volumeText } from "unmill/words.js";

function captionOf(plan, step, hasRemoval) {
    const operation = plan.operations[step - 1];
    if (!operation)
        return step === 0
            ? ["Stock", `${plan.stock}, ${volumeText(plan.stockVolume)}`]
            : ["Finished part", volumeText(plan.volume)];
    const removal = volumeText(operation.volume) + (hasRemoval ? "" : ", which has no solid to show");
    return [
        `Op ${step} of ${plan.operations.length}`,
        `setup ${operation.setup.number} · ${operation.kind} ${subjectOf(operation)} · ${toolText(operation)} · removes ${removal}`,
    ];
}

/** A bar under the slider, with a stretch for each setup. */
function setupBar(plan, last) {
    const stretch = ({ number, operations }) => {
        const style = {
            left: `${(100 * (operations[0].number - 0.5)) / last}%`,
            width: `${(100 * operations.length) / last}%`,
        };
        return el(
            "span",
            { style, title: `Setup ${number}` },
            operations.length / last > 0.03 && String(number),
        );
    };
    return el("div", { class: "setups", "aria-hidden": true }, plan.setups.map(stretch));
}

/** Step 0 is the stock, each operation has the step of its number, and the last is the part. */
export function showStepper(host, plan, goToStep) {
    const last = plan.operations.length + 1;
    const slider = el("input", {
        type: "range",
        min: 0,
        max: last,
        "aria-label": "Step from the stock to the part",
        input: () => goToStep(slider.valueAsNumber),
    });
    const button = (label, text, count) =>
        el(
            "button",
            { "aria-label": label, title: label, click: () => goToStep(slider.valueAsNumber + count) },
            text,
        );
    const caption = el("p", { id: "caption" });
    const track = el("div", { class: "track" }, slider, setupBar(plan, last));
    fill(host, caption, button("Step back", "‹", -1), "Stock", track, "Part", button("Step on", "›", 1));

    return (step, hasRemoval) => {
        const [title, text] = captionOf(plan, step, hasRemoval);
        slider.value = step;
        slider.setAttribute("aria-valuetext", `${title}: ${text}`);
        fill(caption, el("b", {}, title), ` ${text}`);
    };
}
