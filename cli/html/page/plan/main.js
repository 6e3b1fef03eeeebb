import { readBlock, readJson } from "unmill/blocks.js";
import { byId, el, fill, onKeys } from "unmill/dom.js";
import { SolidPage } from "unmill/plan/solid_page.js";
import { Film } from "unmill/viewer/film.js";
import { Viewer } from "unmill/viewer/viewer.js";

const contents = await readJson("contents");
const chooser = byId("solid");
let page;
const viewer = new Viewer(byId("viewer"), (tag) => page.pick(tag));

function headingOf(index) {
    const { title, solids, notes } = contents;
    const { name, count } = solids[index];
    const source = [
        title,
        solids.length > 1 && `solid ${index + 1} of ${solids.length}`,
        count > 1 && `placed ${count} times`,
    ];
    return { name: name || title, source: source.filter(Boolean).join(", "), notes };
}

/** Only the solid on show is unpacked. */
async function showSolid(index) {
    const film = async (name) => new Film(await readBlock(`${name}-${index}`));
    const loaded = await Promise.all([readJson(`solid-${index}`), film("shapes"), film("removals")]);
    if (index !== chooser.selectedIndex) return;
    page = new SolidPage(viewer, headingOf(index), ...loaded);
    document.body.dataset.solid = index + 1;
}

fill(
    chooser,
    contents.solids.map(({ name }, i) => el("option", {}, `${i + 1}. ${name || "solid"}`)),
);
chooser.parentElement.hidden = contents.solids.length === 1;
byId("trouble").hidden = true;
byId("screen").hidden = false;
await showSolid(0);

chooser.addEventListener("change", () => showSolid(chooser.selectedIndex));
byId("fit").addEventListener("click", () => viewer.fit());
byId("close-in").addEventListener("click", () => page.closeIn());
byId("warnings").addEventListener("click", () => byId("remarks").focus());
byId("print").addEventListener("click", () => window.print());
window.addEventListener("beforeprint", () => fill(byId("sheet"), page.sheet()));
window.addEventListener("afterprint", () => fill(byId("sheet")));

const shortcuts = onKeys({
    Escape: () => page.clear(),
    "[": () => page.stepBy(-1),
    "]": () => page.stepBy(1),
    "/": () => byId("search").focus(),
});
document.addEventListener(
    "keydown",
    (event) => event.target.matches("[type=search], select") || shortcuts(event),
);
byId("reasons").addEventListener("change", ({ target }) =>
    byId("plan").classList.toggle("reasons", target.checked),
);
