const { Vector3, Quaternion } = THREE;

// Films lie within this distance of the origin, in their own units.
const worldRadius = 50000;
const zoomRange = [worldRadius / 1000, worldRadius * 10];

/** A parallel projection, as on a drawing, that turns about a target. Moves on the screen are in its heights. */
export class Camera {
    lens = new THREE.OrthographicCamera(-1, 1, 1, -1, -4 * worldRadius, 4 * worldRadius);
    #vertical = new Vector3(0, 0, 1);
    #halfHeight = worldRadius;

    /** One of the screen's axes, in the world. */
    #axis(x, y, z) {
        return new Vector3(x, y, z).applyQuaternion(this.lens.quaternion);
    }

    /** Looks from above, from the front and by `sidelong` from the right. */
    pose({ up, right, sidelong = 0.6 }) {
        this.#vertical = new Vector3(...up);
        const front = new Vector3(...right).cross(this.#vertical).normalize();
        const eye = this.#vertical
            .clone()
            .cross(front)
            .multiplyScalar(sidelong)
            .add(front)
            .addScaledVector(this.#vertical, 0.8);
        this.lens.quaternion.setFromRotationMatrix(
            new THREE.Matrix4().lookAt(eye, new Vector3(), this.#vertical),
        );
    }

    /** Fills `share` of a screen of this aspect with the points. */
    frame(points, aspect, share) {
        if (points.length === 0) return;
        const inverse = this.lens.quaternion.clone().conjugate();
        const box = new THREE.Box3().setFromPoints(
            points.map((point) => point.clone().applyQuaternion(inverse)),
        );
        const size = box.getSize(new Vector3());
        box.getCenter(this.lens.position).applyQuaternion(this.lens.quaternion);
        this.#halfHeight = Math.max(size.y, size.x / aspect, zoomRange[0]) / 2 / share;
    }

    orbit(rightwards, downwards) {
        const upright = this.#axis(0, 1, 0).dot(this.#vertical) < 0 ? -1 : 1;
        this.lens.quaternion
            .premultiply(new Quaternion().setFromAxisAngle(this.#axis(1, 0, 0), -Math.PI * downwards))
            .premultiply(new Quaternion().setFromAxisAngle(this.#vertical, -Math.PI * rightwards * upright))
            .normalize();
    }

    pan(rightwards, downwards) {
        this.lens.position.addScaledVector(this.#axis(-rightwards, downwards, 0), 2 * this.#halfHeight);
    }

    /** What is at the given offset from the middle of the screen stays there. */
    zoom(factor, rightwards = 0, downwards = 0) {
        this.pan(-rightwards, -downwards);
        this.#halfHeight = Math.min(Math.max(this.#halfHeight / factor, zoomRange[0]), zoomRange[1]);
        this.pan(rightwards, downwards);
    }

    /** The lens, made ready for a screen of this aspect. */
    lensFor(aspect) {
        const half = this.#halfHeight;
        Object.assign(this.lens, { left: -half * aspect, right: half * aspect, top: half, bottom: -half });
        this.lens.updateProjectionMatrix();
        this.lens.updateMatrixWorld();
        return this.lens;
    }

    /** Where a direction points on the screen, with y downwards. */
    flatten(direction) {
        const vector = new Vector3(...direction);
        return [vector.dot(this.#axis(1, 0, 0)), -vector.dot(this.#axis(0, 1, 0))];
    }
}
