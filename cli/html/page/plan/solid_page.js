import { byId, el, fill } from "unmill/dom.js";
import { facts } from "unmill/panels/details.js";
import { showLegend } from "unmill/panels/legend.js";
import { showViews } from "unmill/panels/views.js";
import { colourFeatures, lookOf, markedLookOf, paleLookOf, removalColour } from "unmill/part/palette.js";
import { linkPart } from "unmill/part/part.js";
import { faceSelection, nothing } from "unmill/part/selection.js";
import { planDetailsOf } from "unmill/plan/details.js";
import { linkPlan, mainSetup, operationSelection, stanceOf } from "unmill/plan/plan.js";
import { sheetOf } from "unmill/plan/sheet.js";
import { showStepper } from "unmill/plan/stepper.js";
import { summaryOf } from "unmill/plan/summary.js";
import { showTable } from "unmill/plan/table.js";
import { counted } from "unmill/words.js";

/** One solid on the page. It holds the selection and the step, and hands them to the viewer and the panels. */
export class SolidPage {
    #viewer;
    #removals;
    #heading;
    #selection = nothing;
    #step;
    #setup;
    #panels;
    #showStep;

    constructor(viewer, heading, data, shapes, removals) {
        this.#viewer = viewer;
        this.#removals = removals;
        this.#heading = heading;
        this.part = linkPart(data);
        this.plan = linkPlan(data.plan, this.part);
        colourFeatures(this.part.features);

        viewer.load(shapes, removals, removalColour);
        this.#showHeading(data.meshFault);
        showLegend(byId("legend"), this.part, this.select);
        this.#panels = [
            showViews(byId("views"), this.part, this.select),
            showTable(byId("plan"), this.plan, this),
        ];
        this.#showStep = showStepper(byId("stepper"), this.plan, this.goToStep);
        this.goToStep(this.#lastStep);
        viewer.pose(stanceOf(this.part, mainSetup(this.plan)), this.#lastStep);
    }

    get #lastStep() {
        return this.plan.operations.length + 1;
    }

    /** What is picked from a list is shown on the finished part, since a stage may not have it yet. */
    select = (selection) => {
        this.#setStep(this.#lastStep);
        this.#setSelection(selection);
    };

    goToStep = (wanted) => {
        const step = Math.min(Math.max(wanted, 0), this.#lastStep);
        const operation = this.plan.operations[step - 1];
        this.#setStep(step);
        if (step < this.#lastStep && byId("follow").checked)
            this.#standFor(operation?.setup ?? this.plan.setups[0]);
        this.#setSelection(operation ? operationSelection(operation) : nothing);
    };

    stepBy(count) {
        this.goToStep(this.#step + count);
    }

    pick(tag) {
        const face = this.part.faces.get(tag);
        if (face) this.#setSelection(faceSelection(this.part, face));
        else this.clear();
    }

    clear() {
        const operation = this.plan.operations[this.#step - 1];
        this.#setSelection(operation ? operationSelection(operation) : nothing);
    }

    closeIn() {
        this.#viewer.closeIn((tag) => this.#selection.faces.has(this.part.faces.get(tag)));
    }

    sheet() {
        const sheet = sheetOf(
            this.#heading,
            this.plan,
            (...request) => this.#viewer.works && this.#pictureOf(...request),
        );
        this.#showFrame();
        this.#paint();
        return sheet;
    }

    #pictureOf(setup, width, height) {
        const [first, last] = [0, -1].map((place) => setup?.operations.at(place).number ?? this.#lastStep);
        this.#paintBy(setup ? paleLookOf : lookOf);
        this.#viewer.show({ frame: last, glassFrom: first, arrow: setup?.direction?.vector });
        return this.#viewer.picture(stanceOf(this.part, setup ?? mainSetup(this.plan)), width, height);
    }

    #showHeading(meshFault) {
        const { name, source, notes } = this.#heading;
        const count = this.plan.remarks.length;
        fill(byId("warnings"), counted(count, "warning"));
        byId("warnings").hidden = count === 0;
        fill(byId("name"), name);
        fill(byId("source"), source);
        fill(byId("summary"), facts(summaryOf(this.plan)));
        const lines = [
            ...notes.map((note) => `Note: ${note}`),
            meshFault && `Some shapes cannot be shown: ${meshFault}`,
        ].filter(Boolean);
        fill(
            byId("notes"),
            lines.map((line) => el("li", {}, line)),
        );
    }

    /** The stock is fitted to the screen, so that the picture holds still through the setup. */
    #standFor(setup) {
        if (setup !== this.#setup) this.#viewer.pose(stanceOf(this.part, setup), 0);
        this.#setup = setup;
    }

    #setStep(step) {
        if (step === this.#step) return;
        this.#step = step;
        this.#showFrame();
        this.#showStep(step, this.#removals.frames(step).triangles.length > 0);
    }

    #showFrame() {
        this.#viewer.show({
            frame: this.#step,
            arrow: this.plan.operations[this.#step - 1]?.direction?.vector,
        });
    }

    #setSelection(selection) {
        const details = byId("details");
        const hadFocus = details.contains(document.activeElement);
        this.#selection = selection;
        this.#paint();
        for (const show of this.#panels) show(selection);
        fill(details, planDetailsOf(this, selection));
        details.scrollTop = 0;
        // On a narrow screen the details may be out of sight.
        fill(byId("picked"), selection.region && details.querySelector("h2").textContent);
        if (hadFocus) details.focus({ preventScroll: true });
        byId("close-in").disabled = selection === nothing;
    }

    #paint() {
        if (this.#selection === nothing) this.#paintBy(lookOf);
        else if (this.#selection.operation) this.#paintBy(paleLookOf);
        else this.#paintBy((face) => markedLookOf(face, this.#selection));
    }

    #paintBy(lookOfFace) {
        this.#viewer.paint((tag) => lookOfFace(this.part.faces.get(tag)));
    }
}
