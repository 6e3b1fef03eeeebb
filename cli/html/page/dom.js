/** A new element. Children that are strings become text, never markup; empty ones are left out. */
export function el(tag, attributes = {}, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
        if (typeof value === "function") element.addEventListener(name, value);
        else if (name === "style")
            for (const entry of Object.entries(value)) element.style.setProperty(...entry);
        else if (value !== undefined) element.setAttribute(name, value);
    }
    fill(element, ...children);
    return element;
}

export function fill(element, ...children) {
    element.replaceChildren();
    for (const child of children.flat(Infinity)) if (child) element.append(child);
}

export const byId = (id) => document.getElementById(id);

/** Sets an attribute, or removes it if the value is undefined. */
export function setAttribute(element, name, value) {
    if (value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** Scrolls `pane` alone, so that the page does not jump away from where the reader is. */
export function reveal(pane, element) {
    const margin = 36;
    const outer = pane.getBoundingClientRect();
    const inner = element.getBoundingClientRect();
    if (inner.top < outer.top + margin) pane.scrollTop += inner.top - outer.top - margin;
    else if (inner.bottom > outer.bottom) pane.scrollTop += inner.bottom - outer.bottom + margin / 2;
}

/** For a keydown listener: runs the action that is named after the key, if there is one. */
export function onKeys(actions) {
    return (event) => {
        if (event.ctrlKey || event.altKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
        event.preventDefault();
        actions[event.key](event);
    };
}
