import { readBlock, readJson } from "unmill/blocks.js";
import { ChangesPage, sides } from "unmill/diff/changes_page.js";
import { byId, el, fill, onKeys } from "unmill/dom.js";
import { Film } from "unmill/viewer/film.js";
import { Viewer } from "unmill/viewer/viewer.js";
import { capitalised } from "unmill/words.js";

const contents = await readJson("contents");
const chooser = byId("solid");
const chosenView = () => document.querySelector("[name=view]:checked").value;
let page;
const viewers = { before: new Viewer(byId("before"), (tag) => page.pick("before", tag)) };
viewers.after = new Viewer(byId("after"), (tag) => page.pick("after", tag), viewers.before);

function showHeading({ verdict, motion, meshFault }) {
    const pose = motion && `In another pose: ${motion}. Both are shown in the first.`;
    const notes = [...contents.notes, meshFault && `A shape cannot be shown: ${meshFault}`].filter(Boolean);
    fill(byId("verdict"), `${verdict}. ${pose}`);
    fill(
        byId("notes"),
        notes.map((note) => el("li", {}, note)),
    );
}

/** Only the solid on show is unpacked. */
async function showSolid(index) {
    const film = async (side) => new Film(await readBlock(`${side}-${index}`));
    const [data, before, after] = await Promise.all([readJson(`solid-${index}`), ...sides.map(film)]);
    if (index !== chooser.selectedIndex) return;
    showHeading(data);
    page = new ChangesPage(viewers, data, { before, after });
    page.showView(chosenView());
    viewers.before.fit();
    document.body.dataset.solid = index + 1;
}

const optionOf = ({ name, change, count }, i) =>
    el("option", {}, `${i + 1}. ${name || "solid"}${count > 1 ? ` × ${count}` : ""}: ${change}`);

fill(byId("name"), `${contents.before} → ${contents.after}`);
for (const side of sides)
    fill(byId(side).querySelector("h2"), capitalised(side), el("span", { class: "muted" }, contents[side]));
fill(chooser, contents.solids.map(optionOf));
chooser.selectedIndex = Math.max(
    contents.solids.findIndex(({ change }) => !["kept", "moved"].includes(change)),
    0,
);
chooser.parentElement.hidden = contents.solids.length === 1;
byId("trouble").hidden = true;
byId("diff").hidden = false;
await showSolid(chooser.selectedIndex);

chooser.addEventListener("change", () => showSolid(chooser.selectedIndex));
byId("view").addEventListener("change", () => page.showView(chosenView()));
byId("fit").addEventListener("click", () => viewers.before.fit());
byId("close-in").addEventListener("click", () => page.closeIn());
document.addEventListener("keydown", onKeys({ Escape: () => page.select([]) }));
