// Tidies the lines that the user drags.

/** @typedef {import("./ground.js").Pair} Pair */

/**
 * @param {number[]} from
 * @param {number[]} to
 */
export const apart = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]);

/**
 * @param {Pair} from
 * @param {Pair} to
 * @param {number} share of the way
 * @returns {Pair}
 */
export const between = (from, to, share) => [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];

/**
 * The distance from a place to the nearest point between two others.
 * @param {Pair} place
 * @param {Pair} from
 * @param {Pair} to
 */
export function offPiece(place, from, to) {
  const [east, south] = [to[0] - from[0], to[1] - from[1]];
  const along = ((place[0] - from[0]) * east + (place[1] - from[1]) * south) / (east * east + south * south) || 0;
  return apart(place, between(from, to, Math.min(Math.max(along, 0), 1)));
}

/**
 * Places at equal steps along a line, and its last point.
 * @param {Pair[]} line
 * @param {number} step metres, or more if the line is long
 * @param {number} most places
 * @returns {Pair[]}
 */
export function spaced(line, step, most) {
  const length = line.slice(1).reduce((sum, place, i) => sum + apart(line[i], place), 0);
  const gap = Math.max(step, length / most);
  /** @type {Pair[]} */
  const places = [];
  let ahead = 0; // metres from the last point to the next place
  for (const [i, to] of line.slice(1).entries()) {
    const [from, piece] = [line[i], apart(line[i], to)];
    for (; ahead < piece; ahead += gap) places.push(between(from, to, ahead / piece));
    ahead -= piece;
  }
  return [...places, ...line.slice(-1)];
}

/**
 * Drops the points that hardly bend a line (Douglas & Peucker 1973).
 * @param {Pair[]} line
 * @param {number} tolerance metres
 * @returns {Pair[]}
 */
export function simplified(line, tolerance) {
  if (line.length < 3) return line;
  const [first, last] = [line[0], line[line.length - 1]];
  const aside = line.map((place) => offPiece(place, first, last));
  const worst = aside.indexOf(Math.max(...aside.slice(1, -1)), 1);
  if (aside[worst] < tolerance) return [first, last];
  return [...simplified(line.slice(0, worst + 1), tolerance), ...simplified(line.slice(worst), tolerance).slice(1)];
}

/**
 * The same, but it widens the tolerance until few enough points are left.
 * @param {Pair[]} line
 * @param {number} tolerance metres above 0
 * @param {number} most points, from 2
 * @returns {Pair[]}
 */
export function simplifiedTo(line, tolerance, most) {
  const fewer = simplified(line, tolerance);
  return fewer.length <= most ? fewer : simplifiedTo(line, 1.5 * tolerance, most);
}

/**
 * A line that is hardly a loop stands for an oval about it.
 * @param {Pair[]} line
 * @returns {Pair[]}
 */
export function outline(line) {
  const next = (/** @type {number} */ i) => line[(i + 1) % line.length];
  const area = Math.abs(line.reduce((sum, p, i) => sum + p[0] * next(i)[1] - p[1] * next(i)[0], 0)) / 2;
  const [[x, z], last] = [line[0], line[line.length - 1]];
  const [east, south] = [(last[0] - x) / 2, (last[1] - z) / 2];
  if (area > 0.6 * (east * east + south * south)) return line;
  return Array.from({ length: 10 }, (_, i) => {
    const [along, aside] = [1 + Math.cos((i * Math.PI) / 5), 0.6 * Math.sin((i * Math.PI) / 5)];
    return [x + along * east - aside * south, z + along * south + aside * east];
  });
}
