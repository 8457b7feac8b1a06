// Where the mimic's labels and joints go.

import { along, facesRight } from "./geometry.js";

const PLATE_OFFSETS = [[0, -17], [0, 17], [-16, -17], [16, -17], [-16, 17], [16, 17]];

const isLevel = ({ points }) => points[0][1] === points.at(-1)[1];

// The middle of each circuit's longest level piece, or further along if a crossing is there.
export function circuitPlaces({ pieces, unit }) {
  const longest = new Map();
  const size = (piece) => Math.abs(piece.points[0][0] - piece.points.at(-1)[0]) / (isLevel(piece) ? 1 : 10);
  for (const piece of pieces) {
    if (!longest.has(piece.circuit) || size(piece) > size(longest.get(piece.circuit))) longest.set(piece.circuit, piece);
  }
  const crossings = pieces.filter((piece) => !isLevel(piece)).map((piece) => along(piece.points, 0.5).at);
  return [...longest].map(([circuit, { points }]) => {
    const [x, y] = along(points, 0.5).at;
    const isCrossed = crossings.some((at) => Math.abs(at[0] - x) < 40 * unit && Math.abs(at[1] - y) < 10 * unit);
    return [circuit, isCrossed ? along(points, 0.78).at : [x, y]];
  });
}

// Where two circuits meet on level track.
export function insulatedJoints(pieces) {
  const [circuits, joints] = [new Map(), []];
  for (const { points, circuit } of pieces.filter((piece) => !piece.key && isLevel(piece))) {
    for (const point of [points[0], points.at(-1)]) {
      if ((circuits.get(String(point)) ?? circuit) !== circuit) joints.push(point);
      circuits.set(String(point), circuit);
    }
  }
  return joints;
}

// A crossover's plate goes between its ends. A single switch's goes wherever is least crowded.
export function platePlaces({ keys, signals, pieces, unit }) {
  const taken = signals.flatMap(({ at, angle }) => [at, [at[0], at[1] + (facesRight(angle) ? 22 : -22) * unit]]);
  for (const { points } of pieces.filter((piece) => !isLevel(piece))) {
    taken.push(...[0, 0.25, 0.75, 1].map((share) => along(points, share).at));
  }
  const room = ([x, y]) => taken.reduce((least, other) => Math.min(least, Math.hypot((other[0] - x) / 2, other[1] - y)), 17 * unit);
  return keys.map((key) => {
    const [x, y] = [0, 1].map((axis) => key.at.reduce((sum, point) => sum + point[axis], 0) / key.at.length);
    const choices = key.at.length > 1 ? [[x, y]] : PLATE_OFFSETS.map(([dx, dy]) => [x + dx * unit, y + dy * unit]);
    taken.push(choices.reduce((best, each) => (room(each) > room(best) + 0.01 ? each : best)));
    return [key, taken.at(-1)];
  });
}
