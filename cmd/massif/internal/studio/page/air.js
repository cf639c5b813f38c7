// The air for any place of the camera, as shading.Scene.Air finds it. The server gives it on the ground and from far above.
import { smoothstep } from "./dom.js";

/** @typedef {import("./layer.js").Layer} Layer */

/**
 * From 0 on or near the land to 1 far above it or beside it.
 * @param {import("./ground.js").Vector} eye
 * @param {import("./ground.js").Ground} ground
 */
function aloftness([x, y, z], ground) {
  const [low, high] = [0.05, 0.25]; // sides of the ground
  const nearest = ground.held([x, z]);
  return smoothstep(low * ground.side, high * ground.side, Math.hypot(x - nearest[0], y - ground.heightAt(nearest), z - nearest[1]));
}

/**
 * @param {import("./camera.js").Camera} camera
 * @param {Layer} world
 * @param {boolean} uncovers whether the mist must leave the world's corners
 */
export function airFor({ eye, focal, height }, world, uncovers) {
  const atCorners = 2 ** 0.25; // how far out the mist counts them
  if (!world.ground || !world.setting) throw new Error("there is no ground yet");
  const { lowest, middle } = world.ground;
  const { airBefore, horizonBehind, leastRise } = world.setting;
  const [near, far, aloft] = [world.setting.near, world.setting.aloft, aloftness(eye, world.ground)];
  const between = (/** @type {string} */ field) => [near[field]].flat().map((low, i) => low + aloft * ([far[field]].flat()[i] - low));
  const fromCentre = Math.hypot(eye[0] - middle[0], eye[2] - middle[1]);
  const mist = between("Mist");
  const pushed = uncovers && mist[1] > 0 ? Math.max(atCorners - mist[0], 0) : 0;
  return {
    aloft,
    airClear: between("Clear"),
    airHaze: between("Haze")[0],
    airBase: between("Base")[0],
    airHalving: between("Halving")[0],
    airCentre: between("Centre"),
    airReach: between("Reach"),
    airMist: mist.map((out) => out + pushed),
    airMistByHeight: between("MistByHeight")[0],
    airStarts: aloft * Math.max(Math.hypot(fromCentre, eye[1] - lowest) - airBefore, 0),
    airHorizon: aloft * Math.min((lowest - eye[1]) / (fromCentre + horizonBehind), 0),
    airStretch: 1 + aloft * Math.max((leastRise * focal) / height - 1, 0),
  };
}

/**
 * Gives a function that tells whether mist hides all of a rectangle, up to a height.
 * @param {ReturnType<typeof airFor>} air
 * @param {number} highest
 */
export function mistOver({ airCentre, airReach, airMist, airMistByHeight, airBase }, highest) {
  const hiddenFrom = airMist[1] > 0 ? airMist[1] + airMistByHeight * (highest - airBase) : Infinity;
  return (/** @type {number[]} */ edges) => {
    const [east, south] = airCentre.map((centre, axis) => Math.max(edges[axis] - centre, centre - edges[axis + 2], 0) / airReach[axis]);
    return east ** 4 + south ** 4 > hiddenFrom ** 4;
  };
}
