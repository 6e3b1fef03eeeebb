const vertexShader = `
    attribute vec4 look;
    varying vec3 facing;
    varying vec4 colour;
    void main() {
        facing = normalMatrix * normal;
        colour = look;
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    }`;

// The light goes with the camera. A look's fourth number is its finish.
const finishes = { plain: 0, hatched: 128, seenThrough: 255 };
const fragmentShader = `
    uniform float opacity;
    uniform float leastFinish;
    varying vec3 facing;
    varying vec4 colour;
    void main() {
        if (colour.a < leastFinish) discard;
        vec3 normal = normalize(facing);
        float light = 0.62 + 0.32 * max(dot(normal, normalize(vec3(-0.3, 0.8, 0.55))), 0.0) + 0.18 * abs(normal.z);
        bool isStripe = abs(colour.a - 0.5) < 0.25 && mod(gl_FragCoord.x + gl_FragCoord.y, 14.0) < 5.0;
        gl_FragColor = vec4((isStripe ? vec3(1.0) : colour.rgb) * light, opacity);
    }`;

function surface({ opacity = 1, leastFinish = 0, offset = 1, ...rest }) {
    return new THREE.ShaderMaterial({
        vertexShader,
        fragmentShader,
        uniforms: { opacity: { value: opacity }, leastFinish: { value: leastFinish } },
        transparent: opacity < 1,
        depthWrite: opacity === 1,
        // Faces step back, so that their edges show.
        polygonOffset: true,
        polygonOffsetFactor: offset,
        polygonOffsetUnits: offset,
        ...rest,
    });
}

const line = (color, opacity, rest) =>
    new THREE.LineBasicMaterial({ color, opacity, transparent: true, ...rest });

/** What is drawn of one film: solid, or as glass that also shows faintly through what is solid. */
export class Layer extends THREE.Group {
    #film;
    #faces = new THREE.BufferGeometry();
    #edges = new THREE.BufferGeometry();
    #looks;
    #hiddenFaces;

    constructor(film, { glass = false, edgeColour }) {
        super();
        this.#film = film;
        this.#looks = new THREE.BufferAttribute(new Uint8Array(4 * film.tags.length), 4, true);
        for (const [geometry, size] of [
            [this.#faces, 3],
            [this.#edges, 2],
        ]) {
            geometry.setAttribute("position", new THREE.BufferAttribute(film.points, 3));
            geometry.setIndex(new THREE.BufferAttribute(new Uint32Array(size * film.pieceCount), 1));
            geometry.setDrawRange(0, 0);
        }
        this.#faces.setAttribute("normal", new THREE.BufferAttribute(film.normals, 3, true));
        this.#faces.setAttribute("look", this.#looks);

        const behind = { depthFunc: THREE.GreaterDepth, depthWrite: false };
        const hidden = { ...behind, opacity: glass ? 0.2 : 0.3, leastFinish: 0.25, side: THREE.DoubleSide };
        this.#hiddenFaces = new THREE.Mesh(this.#faces, surface({ ...hidden, offset: -1 }));
        this.add(
            new THREE.Mesh(this.#faces, surface(glass ? { opacity: 0.5, offset: 0.5 } : {})),
            this.#hiddenFaces,
        );
        this.add(new THREE.LineSegments(this.#edges, line(edgeColour, 0.9)));
        if (glass) this.add(new THREE.LineSegments(this.#edges, line(edgeColour, 0.3, behind)));
        this.children.forEach((child, order) => {
            child.frustumCulled = false;
            child.renderOrder = order + (glass ? this.children.length : 0);
        });
    }

    showFrames(first, last = first) {
        const { triangles, lines } = this.#film.frames(first, last);
        for (const [geometry, corners] of [
            [this.#faces, triangles],
            [this.#edges, lines],
        ]) {
            geometry.index.array.set(corners);
            geometry.index.needsUpdate = true;
            geometry.setDrawRange(0, corners.length);
        }
    }

    /** `lookOf(tag)` gives `{colour: "#rrggbb", finish}`, where a finish is "seenThrough", or "hatched", which is too. */
    paint(lookOf) {
        const known = new Map();
        this.#film.tags.forEach((tag, corner) => {
            if (!known.has(tag)) {
                const { colour, finish = "plain" } = lookOf(tag);
                const rgb = [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
                known.set(tag, [...rgb, finishes[finish]]);
            }
            this.#looks.array.set(known.get(tag), 4 * corner);
        });
        this.#looks.needsUpdate = true;
        this.#hiddenFaces.visible = [...known.values()].some((look) => look[3] !== finishes.plain);
    }

    /** The points of the faces on show whose tags pass the test. */
    points(isWanted = () => true) {
        const corners = this.#faces.index.array.subarray(0, this.#faces.drawRange.count);
        return this.#pointsAt(corners.filter((corner) => isWanted(this.#film.tags[corner])));
    }

    pointsOfFrame(frame) {
        return this.#pointsAt(this.#film.frames(frame).triangles);
    }

    #pointsAt(corners) {
        return [...new Set(corners)].map((corner) =>
            new THREE.Vector3().fromArray(this.#film.points, 3 * corner),
        );
    }

    /** A box round each hatched face on show. */
    hatchedBoxes() {
        const boxes = new Map();
        for (const corner of this.#faces.index.array.subarray(0, this.#faces.drawRange.count)) {
            if (this.#looks.array[4 * corner + 3] !== finishes.hatched) continue;
            const tag = this.#film.tags[corner];
            if (!boxes.has(tag)) boxes.set(tag, new THREE.Box3());
            boxes.get(tag).expandByPoint(this.#pointsAt([corner])[0]);
        }
        return [...boxes.values()];
    }

    /** That of the nearest face on the ray; undefined if there is none. */
    tagOn(raycaster) {
        const [hit] = raycaster.intersectObject(this.children[0]);
        return hit && this.#film.tags[hit.face.a];
    }

    dispose() {
        for (const child of this.children) child.material.dispose();
        this.#faces.dispose();
        this.#edges.dispose();
    }
}
