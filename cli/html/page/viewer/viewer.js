import { el } from "unmill/dom.js";
import { Camera } from "unmill/viewer/camera.js";
import { Film } from "unmill/viewer/film.js";
import { listenForGestures } from "unmill/viewer/gestures.js";
import { Layer } from "unmill/viewer/layer.js";
import { drawArrow, drawAxes, drawRing } from "unmill/viewer/marks.js";

const fittedShare = 0.84;
const ringRadius = 10; // pixels

function rendererOrNone() {
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("webgl", { antialias: true });
    return context && new THREE.WebGLRenderer({ canvas, context, alpha: true });
}

/**
 * Shows two films: a solid one, whose faces can be painted and picked, and one of glass over it. It knows faces
 * only by their tags, and nothing of features or plans. Without WebGL it says so, and its methods still work.
 */
export class Viewer {
    #renderer = rendererOrNone();
    #scene = new THREE.Scene();
    #camera;
    #fellows;
    #canvas;
    #solid;
    #glass;
    #arrow;
    #hatchedBoxes = [];
    #drawIsDue = false;

    /** `onPick` gets the tag of the face that was clicked, or undefined. A viewer moves with its `fellow`. */
    constructor(host, onPick, fellow) {
        this.#camera = fellow ? fellow.#camera : new Camera();
        this.#fellows = fellow ? fellow.#fellows : [];
        this.#fellows.push(this);
        this.#canvas = el("canvas", {
            tabindex: 0,
            role: "application",
            "aria-label":
                "The part in 3D. Arrows turn it, or with Shift move it; plus and minus zoom; Home fits it.",
        });
        if (!this.works) {
            host.classList.add("blind");
            host.prepend(
                el("p", {}, "This browser has no WebGL, so the part cannot be shown. All else works."),
            );
            return;
        }
        host.prepend(this.#canvas);
        listenForGestures(this.#canvas, this.#camera, {
            move: () => this.#drawSoon(),
            fit: () => this.fit(),
            click: (event) => onPick(this.#tagAt(event.offsetX, event.offsetY)),
        });
        new ResizeObserver(() => this.#drawSoon()).observe(this.#canvas);
        this.#renderer.domElement.addEventListener("webglcontextrestored", () => this.#drawSoon());
    }

    get works() {
        return Boolean(this.#renderer);
    }

    get #aspect() {
        return this.#canvas.clientWidth / this.#canvas.clientHeight || 1;
    }

    load(solidFilm, glassFilm = Film.empty(), glassColour = "#ffffff") {
        for (const layer of [...this.#scene.children]) {
            this.#scene.remove(layer);
            layer.dispose();
        }
        this.#solid = new Layer(solidFilm, { edgeColour: 0x1c2530 });
        this.#glass = new Layer(glassFilm, {
            glass: true,
            edgeColour: new THREE.Color(glassColour).multiplyScalar(0.6),
        });
        this.#glass.paint(() => ({ colour: glassColour, finish: "seenThrough" }));
        this.#scene.add(this.#solid, this.#glass);
    }

    /** Shows a frame, with the glass of all frames from `glassFrom` to it, and an arrow that points at the glass. */
    show({ frame, glassFrom = frame, arrow }) {
        this.#solid.showFrames(frame);
        this.#glass.showFrames(glassFrom, frame);
        this.#hatchedBoxes = this.#solid.hatchedBoxes();
        this.#arrow = arrow && this.#arrowAlong(arrow);
        this.#drawSoon();
    }

    /** See `Layer.paint`. */
    paint(lookOf) {
        this.#solid.paint(lookOf);
        this.#hatchedBoxes = this.#solid.hatchedBoxes();
        this.#drawSoon();
    }

    /** Stands the part with `up` upwards and `right` to the right, and fits a frame to the screen. */
    pose(stance, frame) {
        this.#camera.pose(stance);
        this.#camera.frame(this.#solid.pointsOfFrame(frame), this.#aspect, fittedShare);
        this.#drawSoon();
    }

    fit() {
        const points = this.#fellows.flatMap((viewer) => viewer.#allPoints());
        this.#camera.frame(points, this.#aspect, fittedShare);
        this.#drawSoon();
    }

    /** Closes in on the glass, and on the faces whose tags pass the test: one for each fellow, in order. */
    closeIn(...tests) {
        const points = this.#fellows.flatMap((viewer, i) => [
            ...viewer.#solid.points(tests[i]),
            ...viewer.#glass.points(),
        ]);
        this.#camera.frame(points, this.#aspect, fittedShare / 2);
        this.#drawSoon();
    }

    /** A canvas with what is on show, from a stance of its own. */
    picture(stance, width, height) {
        const printScale = 2;
        const camera = new Camera();
        const canvas = el("canvas");
        camera.pose(stance);
        camera.frame(this.#allPoints(), width / height, 0.76);
        this.#draw(canvas, camera, width, height, printScale);
        return canvas;
    }

    #allPoints() {
        return [...this.#solid.points(), ...this.#glass.points()];
    }

    /** It ends where the glass begins: over its middle, or if that is empty, as near as can be. */
    #arrowAlong(direction) {
        const way = new THREE.Vector3(...direction);
        const points = this.#glass.points();
        if (points.length === 0) return undefined;
        const entry = points.reduce((least, point) => Math.min(least, point.dot(way)), Infinity);
        const atEntry = (point) => point.clone().addScaledVector(way, entry - point.dot(way));
        const middle = atEntry(new THREE.Box3().setFromPoints(points).getCenter(new THREE.Vector3()));
        const ray = new THREE.Raycaster(middle.clone().sub(way), way);
        if (this.#glass.tagOn(ray) !== undefined) return { direction, tip: middle };
        const nearer = (a, b) => (a.distanceTo(middle) <= b.distanceTo(middle) ? a : b);
        return { direction, tip: points.reduce(nearer) };
    }

    #tagAt(x, y) {
        const raycaster = new THREE.Raycaster();
        const spot = {
            x: (2 * x) / this.#canvas.clientWidth - 1,
            y: 1 - (2 * y) / this.#canvas.clientHeight,
        };
        const lens = this.#camera.lensFor(this.#aspect);
        raycaster.setFromCamera(spot, lens);
        // The lens stands in the middle of what it sees.
        raycaster.ray.recast(lens.near);
        return this.#solid?.tagOn(raycaster);
    }

    #drawSoon() {
        for (const viewer of this.#fellows) viewer.#askForFrame();
    }

    #askForFrame() {
        if (this.#drawIsDue || !this.works) return;
        this.#drawIsDue = true;
        requestAnimationFrame(() => {
            this.#drawIsDue = false;
            const { clientWidth: width, clientHeight: height } = this.#canvas;
            // WebGL's lines are one pixel wide, and look smoother when they are scaled down a little.
            if (width > 0)
                this.#draw(this.#canvas, this.#camera, width, height, Math.max(devicePixelRatio, 1.5));
        });
    }

    #draw(canvas, camera, width, height, scale) {
        const size = { width: Math.round(scale * width), height: Math.round(scale * height) };
        const source = this.#renderer.domElement;
        if (source.width !== size.width || source.height !== size.height)
            this.#renderer.setSize(size.width, size.height, false);
        const lens = camera.lensFor(width / height);
        this.#renderer.render(this.#scene, lens);

        const pen = Object.assign(canvas, size).getContext("2d");
        pen.drawImage(source, 0, 0);
        pen.scale(scale, scale);
        drawAxes(pen, camera, [width - 40, height - 40]);
        const onScreen = (point) => {
            const { x, y } = point.clone().project(lens);
            return [((1 + x) * width) / 2, ((1 - y) * height) / 2];
        };
        // A face that is too small for its stripes to be seen gets a ring.
        const pixels = height / (lens.top - lens.bottom);
        for (const box of this.#hatchedBoxes)
            if (pixels * box.min.distanceTo(box.max) < 4 * ringRadius)
                drawRing(pen, onScreen(box.getCenter(new THREE.Vector3())), ringRadius);
        if (this.#arrow) drawArrow(pen, onScreen(this.#arrow.tip), camera.flatten(this.#arrow.direction));
    }
}
