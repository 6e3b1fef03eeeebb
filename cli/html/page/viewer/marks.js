// What is drawn flat over the picture. Lengths are CSS pixels.

const axes = [
    ["X", [1, 0, 0], "#b3261e"],
    ["Y", [0, 1, 0], "#1b7a3a"],
    ["Z", [0, 0, 1], "#1f56c4"],
];

function stroke(pen, colour, width, ...points) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: "round", lineJoin: "round" });
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    pen.stroke();
}

const ahead = ([x, y], [dx, dy], length) => [x + length * dx, y + length * dy];

export function drawAxes(pen, camera, origin) {
    Object.assign(pen, { font: "600 11px sans-serif", textAlign: "center", textBaseline: "middle" });
    for (const [name, direction, colour] of axes) {
        const way = camera.flatten(direction);
        stroke(pen, colour, 1.5, origin, ahead(origin, way, 22));
        pen.fillStyle = colour;
        pen.fillText(name, ...ahead(origin, way, 31));
    }
}

export function drawArrow(pen, tip, [dx, dy]) {
    const barb = (side) => ahead(ahead(tip, [dx, dy], -12), [-dy, dx], 6 * side);
    for (const [colour, width] of [
        ["#fff", 6],
        ["#16202c", 2.5],
    ]) {
        stroke(pen, colour, width, ahead(tip, [dx, dy], -46), tip);
        stroke(pen, colour, width, barb(-1), tip, barb(1));
    }
}

export function drawRing(pen, centre, radius) {
    Object.assign(pen, { strokeStyle: "#ec1380", lineWidth: 2 });
    pen.beginPath();
    pen.arc(...centre, radius, 0, 2 * Math.PI);
    pen.stroke();
}
