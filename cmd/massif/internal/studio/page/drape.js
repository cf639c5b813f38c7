// Lays lines on the ground, as SVG paths over the picture.
import { apart, between } from "./lines.js";
import { camera, heightAt, whole } from "./scene.js";

/** @typedef {import("./ground.js").Pair} Pair */

/** Gives a function from a place to the pixel of its ground, or to undefined behind the eye. */
export function groundProjector() {
  const project = camera.projector();
  return (/** @type {Pair} */ place) => project([place[0], heightAt(place), place[1]]);
}

/**
 * @param {Pair[]} line
 * @param {number} [step] metres between the places where it touches the ground
 */
export function draped(line, step = Math.min((whole.ground?.side ?? 1) / 120, camera.distance / 100 || Infinity)) {
  const mostSteps = 200; // between two points
  const pixelAt = groundProjector();
  let path = "";
  let command = "M";
  for (const [i, to] of line.entries()) {
    const from = line[Math.max(i - 1, 0)];
    const steps = Math.min(Math.ceil(apart(from, to) / step), mostSteps) || 1;
    for (let n = 1; n <= steps; n++) {
      const pixel = pixelAt(between(from, to, n / steps));
      if (pixel) path += command + pixel.map((value) => value.toFixed(1)).join(",");
      command = pixel ? "L" : "M";
    }
  }
  return path;
}

/**
 * @param {Pair} middle
 * @param {number} radius metres
 * @param {number} corners
 */
export function drapedRing([x, z], radius, corners) {
  const angles = Array.from({ length: corners + 1 }, (_, i) => (2 * Math.PI * i) / corners);
  return draped(angles.map((angle) => [x + radius * Math.cos(angle), z + radius * Math.sin(angle)]), Infinity);
}
