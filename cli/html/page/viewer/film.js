/** Reads the columns that cli/html/film.cpp writes, one for each call. */
function columnReader(bytes) {
    let place = 0;
    const number = () => {
        let bits = 0;
        for (let shift = 0; ; shift += 7) {
            const byte = bytes[place++];
            bits |= (byte & 0x7f) << shift;
            if (byte < 0x80) return (bits >>> 1) ^ -(bits & 1);
        }
    };
    return () => {
        const column = new Int32Array(number());
        for (let i = 0, value = 0; i < column.length; ++i) column[i] = value += number();
        return column;
    };
}

function vectors(Type, columns) {
    const packed = new Type(3 * columns[0].length);
    columns.forEach((column, axis) => column.forEach((value, i) => (packed[3 * i + axis] = value)));
    return packed;
}

/** Triangles and lines, each of which lasts through a run of frames. A corner's tag names its face, or is -1. */
export class Film {
    #corners;
    #firstFrames;
    #lastFrames;

    constructor(bytes) {
        const read = columnReader(bytes);
        this.points = vectors(Float32Array, [read(), read(), read()]);
        this.normals = vectors(Int8Array, [read(), read(), read()]);
        this.tags = read();
        this.#corners = [read(), read(), read()];
        this.#firstFrames = read();
        this.#lastFrames = read();
    }

    static empty() {
        const columnCount = 12;
        return new Film(new Uint8Array(columnCount));
    }

    get pieceCount() {
        return this.#firstFrames.length;
    }

    /** The corners of all that is seen in any frame from `first` to `last`. */
    frames(first, last = first) {
        const [a, b, c] = this.#corners;
        const triangles = [];
        const lines = [];
        for (let i = 0; i < a.length; ++i) {
            if (this.#firstFrames[i] > last || this.#lastFrames[i] < first) continue;
            if (b[i] === c[i]) lines.push(a[i], b[i]);
            else triangles.push(a[i], b[i], c[i]);
        }
        return { triangles, lines };
    }
}
