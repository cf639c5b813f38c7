// The camera as a recipe's preview keys hold it, in both directions. terrain/internal/preview/camera.go reads those keys.
import { start } from "./api.js";
import { moved, radians } from "./camera.js";
import { clamp } from "./dom.js";
import { camera, events, heightAt, whole } from "./scene.js";
import * as store from "./store.js";

/**
 * @typedef {import("./ground.js").Ground} Ground
 * @typedef {import("./ground.js").Vector} Vector
 */

// The range of preview.zoom.
const leastZoom = 0.001;
const mostZoom = 50;
const highestWalker = 10; // metres over the ground
const inset = 0.001; // of the ground's side, by which a place keeps clear of its edge

/** @param {number} value */
const short = (value) => String(Number(value.toFixed(2)));

/**
 * The metres across what is written, which a zoom is counted in.
 * @param {string} region a value of world.region
 * @param {Ground} ground
 */
function sideOf(region, ground) {
  const sides = region.split(",").slice(region.startsWith("auto") ? 1 : 2).map(parseFloat);
  const usualWidth = 2048; // metres
  return region === "none" ? ground.side : sides.length > 0 ? Math.max(...sides) : usualWidth;
}

/**
 * A point as a key takes it: with its height over the ground.
 * @param {Vector} point
 * @param {Ground} ground
 * @param {(place: [number, number]) => number} groundAt
 */
function placeOf([x, y, z], ground, groundAt) {
  const [west, north, east, south] = ground.edges;
  const margin = 0.01; // metres, that rounding may add
  return [clamp(x, west + margin, east - margin), clamp(z, north + margin, south - margin), y - groundAt([x, z])].map(short).join();
}

/**
 * The keys for a camera that is over the ground. Its target is far along the line of sight, where a metre's error hardly turns it.
 * @param {Ground} ground
 * @param {(place: [number, number]) => number} groundAt the heights that the picture will have
 */
function fromEye(ground, groundAt) {
  const [west, north, east, south] = ground.edges;
  const margin = inset * ground.side;
  const [x, y, z] = camera.eye;
  /** @type {Vector} */
  const eye = [clamp(x, west + margin, east - margin), 0, clamp(z, north + margin, south - margin)];
  eye[1] = Math.max(camera.standing ? -Infinity : y, groundAt([eye[0], eye[2]]) + Math.min(y - heightAt([x, z]), highestWalker));
  const forward = camera.axes[2];
  let target = moved(eye, forward, ground.side);
  for (let far = ground.side; !ground.has([target[0], target[2]]); far *= 0.8) target = moved(eye, forward, far);
  return { "preview.eye": placeOf(eye, ground, groundAt), "preview.target": placeOf(target, ground, groundAt) };
}

/**
 * The keys that give a picture the view that is on the screen.
 * @param {string} region the value of world.region that they will go with
 * @param {boolean} [isWalked] they go with the finer ground that one stands on, even if the recipe has no detail
 * @returns {Record<string, string>}
 */
export function cameraKeys(region, isWalked = false) {
  const { ground } = whole;
  if (!ground) return {};
  const longer = Math.max(...store.value("preview.size").split(/\D+/).map(Number)) / Math.max(camera.width, camera.height);
  const size = [camera.width, camera.height].map((pixels) => Math.max(Math.round(pixels * longer), 16));
  const halfHeight = camera.height / 2 / camera.focal;
  const lens = { "preview.size": size.join("x"), "preview.fov": short((2 * Math.atan(halfHeight)) / radians) };
  const zoom = sideOf(region, ground) / camera.distance / ((2 * halfHeight * size[0]) / size[1]);
  const [x, y, z] = camera.eye;
  const isLow = y - heightAt([x, z]) < ground.side / 500; // a preview would lift an orbiting camera
  const coarse = (/** @type {[number, number]} */ place) => ground.heightAt(place);
  if (ground.has([x, z]) && (zoom > mostZoom || camera.pitch > 0 || isLow)) {
    return { ...lens, ...fromEye(ground, isWalked || Number(store.value("detail.amount")) > 0 ? heightAt : coarse) };
  }
  return {
    ...lens,
    "preview.eye": "auto",
    "preview.target": placeOf(camera.target, ground, coarse),
    "preview.azimuth": short((((camera.heading + 180) % 360) + 360) % 360),
    "preview.elevation": short(Math.max(-camera.pitch, 0)),
    "preview.zoom": String(Number(clamp(zoom, leastZoom, mostZoom).toPrecision(5))),
  };
}

/**
 * Puts the camera where the recipe's is, if that names a place to look at.
 * @param {Ground} ground
 */
function lookAsTheRecipeDoes(ground) {
  const hasDetail = Number(store.value("detail.amount")) > 0;
  const [eye, target] = ["preview.eye", "preview.target"].map((key) => {
    const [x, z, above = 0] = store.value(key).split(",").map(Number);
    if (!Number.isFinite(z)) return undefined;
    return /** @type {Vector} */ ([x, (hasDetail ? heightAt([x, z]) : ground.heightAt([x, z])) + above, z]);
  });
  const number = (/** @type {string} */ key) => Number(store.value(key));
  if (eye && target) {
    const [east, up, south] = moved(target, eye, -1);
    const above = Number(store.value("preview.eye").split(",")[2] ?? highestWalker / 2);
    const distance = above < highestWalker ? 0 : ground.side / 100;
    const [heading, pitch] = [Math.atan2(east, -south) / radians, Math.atan2(up, Math.hypot(east, south)) / radians];
    Object.assign(camera, { heading, pitch, distance });
    camera.target = distance ? moved(eye, camera.axes[2], distance) : [eye[0], heightAt([eye[0], eye[2]]) + above, eye[2]];
  } else if (target) {
    const [width, height = width] = store.value("preview.size").split("x").map(Number);
    const across = (2 * Math.tan((number("preview.fov") / 2) * radians) * width) / height;
    const distance = sideOf(store.value("world.region"), ground) / number("preview.zoom") / across;
    Object.assign(camera, { target, distance, heading: number("preview.azimuth") - 180, pitch: -number("preview.elevation") });
  }
}

/** An opened recipe is first seen through its own camera. A photograph, which loads the page anew too, leaves the view as it was. */
export function addViewpoint() {
  const noteName = "camera";
  const groundName = JSON.stringify([start.identity, start.files?.recipe, start.files?.inputs]);
  store.beforeReload(() => {
    const { target, distance, heading, pitch } = camera;
    if (whole.ground) store.leaveNote(noteName, { groundName, view: { target, distance, heading, pitch } });
  });
  const [opened, moves] = [store.edits(), new AbortController()];
  const viewNow = () => String([camera.target[0], camera.target[2], camera.heading, camera.pitch, camera.distance]);
  let placed = "";
  // The recipe's heights are over the ground, so the camera follows that as it sharpens, until the user takes over.
  events.addEventListener("frame", () => {
    const kept = store.takeNote(noteName);
    const isKept = kept?.groundName === groundName;
    if (isKept) Object.assign(camera, kept.view);
    if (isKept || !start.files?.recipe || !whole.ground || store.edits() !== opened || (placed && placed !== viewNow())) {
      return moves.abort();
    }
    lookAsTheRecipeDoes(whole.ground);
    placed = viewNow();
  }, moves);
}
