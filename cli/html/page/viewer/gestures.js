import { onKeys } from "unmill/dom.js";

const clickSlop = 5; // pixels
const keyStep = 1 / 12;
const keyZoom = 1.25;

/** Lets a mouse, fingers and keys move the camera. `on` has `move()`, `fit()` and `click(event)`. */
export function listenForGestures(element, camera, on) {
    const pointers = new Map();
    let travelled = 0;
    const spread = () => {
        const [a, b] = pointers.values();
        return Math.max(Math.hypot(a.x - b.x, a.y - b.y), 1);
    };
    const move = (change) => {
        change();
        on.move();
    };

    element.addEventListener("pointerdown", (event) => {
        element.setPointerCapture(event.pointerId);
        travelled = pointers.size === 0 ? 0 : Infinity;
        pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    });
    element.addEventListener("pointermove", (event) => {
        const last = pointers.get(event.pointerId);
        if (!last) return;
        const pixels = [event.clientX - last.x, event.clientY - last.y];
        const step = pixels.map((length) => length / element.clientHeight / pointers.size);
        const spreadBefore = pointers.size > 1 && spread();
        travelled += Math.hypot(...pixels);
        pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
        if (spreadBefore) camera.zoom(spread() / spreadBefore);
        move(() =>
            spreadBefore || event.shiftKey || event.buttons > 1 ? camera.pan(...step) : camera.orbit(...step),
        );
    });
    element.addEventListener("pointerup", (event) => {
        if (pointers.delete(event.pointerId) && event.button === 0 && travelled < clickSlop) on.click(event);
    });
    element.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
    element.addEventListener("contextmenu", (event) => event.preventDefault());
    element.addEventListener("wheel", (event) => move(() => zoomByWheel(element, camera, event)), {
        passive: false,
    });
    element.addEventListener("keydown", keysFor(camera, move, on.fit));
}

function zoomByWheel(element, camera, event) {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    const { clientWidth: width, clientHeight: height } = element;
    camera.zoom(Math.exp(-pixels / 600), (event.offsetX - width / 2) / height, event.offsetY / height - 0.5);
}

function keysFor(camera, move, fit) {
    const arrow = (x, y) => (event) =>
        move(() => camera[event.shiftKey ? "pan" : "orbit"](x * keyStep, y * keyStep));
    const zoom = (factor) => () => move(() => camera.zoom(factor));
    return onKeys({
        ArrowLeft: arrow(-1, 0),
        ArrowRight: arrow(1, 0),
        ArrowUp: arrow(0, -1),
        ArrowDown: arrow(0, 1),
        "+": zoom(keyZoom),
        "=": zoom(keyZoom),
        "-": zoom(1 / keyZoom),
        Home: fit,
    });
}
