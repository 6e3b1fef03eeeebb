import { el, onKeys, reveal, setAttribute } from "unmill/dom.js";

const strongestFirst = ["selected", "direct", "indirect"];
const pageRows = 10;

/**
 * A tree for the mouse and the keyboard, with one stop for Tab. A node is `{label, item, children, searchText}`;
 * one that `isGroup` starts shut, and shows the strongest mark of its children.
 */
export class Tree {
    #list;
    #rows = [];
    #current;
    #words = [];
    #onPick;

    constructor(name, root, onPick) {
        this.#onPick = onPick;
        this.#list = el("div", { role: "tree", "aria-label": name, tabindex: 0, keydown: this.#keys() });
        this.#add(root, undefined, name);
        this.#moveTo(this.#rows[0]);
        this.#layOut();
    }

    get element() {
        return this.#list;
    }

    /** Shows the nodes that have all the words, with their ancestors. */
    filter(words) {
        this.#words = words;
        for (const row of [...this.#rows].reverse())
            row.isFound =
                row.children.some((child) => child.isFound) ||
                words.every((word) => row.node.searchText.includes(word));
        this.#layOut();
    }

    /** The items that the filter has found for their own words. */
    found() {
        const hasWords = (node) =>
            !node.isGroup && this.#words.every((word) => node.searchText.includes(word));
        return this.#rows.filter((row) => hasWords(row.node)).map((row) => row.node.item);
    }

    /** Scrolls to the first of the `revealed` items that it has, unless the reader is at work in this tree. */
    mark(marks, revealed) {
        for (const row of [...this.#rows].reverse()) {
            const inherited = (mark) => row.children.some((child) => child.mark === mark);
            row.mark = row.node.isGroup ? strongestFirst.find(inherited) : marks.get(row.node.item);
            setAttribute(row.element, "data-mark", row.mark);
            setAttribute(row.element, "aria-selected", String(row.mark === "selected"));
        }
        if (document.activeElement === this.#list) return;
        const rows = new Map(this.#rows.map((row) => [row.node.item, row]));
        let target = revealed.map((item) => rows.get(item)).find(Boolean);
        if (!target) return;
        if (target.parent?.node.isGroup && target.parent.children.every((row) => row.mark === target.mark))
            target = target.parent;
        for (let row = target.parent; row; row = row.parent) row.isOpen = true;
        this.#layOut();
        this.#moveTo(target);
    }

    #add(node, parent, name) {
        const row = {
            node,
            parent,
            children: [],
            isOpen: !node.isGroup,
            isFound: true,
            level: (parent?.level ?? 0) + 1,
        };
        const click = (event) =>
            event.target.matches(".twisty") && row.children.length > 0 ? this.#toggle(row) : this.#pick(row);
        row.element = el(
            "div",
            { role: "treeitem", id: `${name}-${this.#rows.length}`, "aria-level": row.level, click },
            el("span", { class: "twisty", "aria-hidden": true }),
            node.label,
        );
        row.element.style.setProperty("--level", row.level);
        this.#rows.push(row);
        this.#list.append(row.element);
        row.children = node.children.map((child) => this.#add(child, row, name));
        return row;
    }

    #layOut() {
        const isOpen = (row) => row.isOpen || this.#words.length > 0;
        for (const row of this.#rows) {
            row.isShown = row.isFound && (!row.parent || (row.parent.isShown && isOpen(row.parent)));
            setAttribute(row.element, "hidden", row.isShown ? undefined : "");
            if (row.children.length > 0) setAttribute(row.element, "aria-expanded", String(isOpen(row)));
        }
    }

    #toggle(row) {
        row.isOpen = !row.isOpen;
        this.#layOut();
        this.#moveTo(row);
    }

    #moveTo(row) {
        this.#current?.element.classList.remove("current");
        this.#current = row;
        row.element.classList.add("current");
        this.#list.setAttribute("aria-activedescendant", row.element.id);
        if (row.isShown) reveal(this.#list, row.element);
    }

    #pick(row) {
        if (!row) return;
        this.#moveTo(row);
        this.#onPick(row.node);
    }

    #keys() {
        const step = (count) => () => {
            const shown = this.#rows.filter((row) => row.isShown);
            this.#pick(shown[Math.min(Math.max(shown.indexOf(this.#current) + count, 0), shown.length - 1)]);
        };
        const openOr = (isOpen, next) => () => {
            const row = this.#current;
            if (row.children.length > 0 && row.isOpen !== isOpen) this.#toggle(row);
            else this.#pick(next(row));
        };
        return onKeys({
            ArrowDown: step(1),
            ArrowUp: step(-1),
            PageDown: step(pageRows),
            PageUp: step(-pageRows),
            Home: step(-Infinity),
            End: step(Infinity),
            ArrowRight: openOr(true, (row) => row.children.find((child) => child.isShown)),
            ArrowLeft: openOr(false, (row) => row.parent),
            Enter: step(0),
            " ": step(0),
        });
    }
}
