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
 */
function fromEye(ground) {
  const [west, north, east, south] = ground.edges;
  const margin = inset * ground.side;
  const [x, y, z] = camera.eye;
  /** @type {Vector} */
  const eye = [clamp(x, west + margin, east - margin), 0, clamp(z, north + margin, south - margin)];
  eye[1] = y + heightAt([eye[0], eye[2]]) - heightAt([x, z]);
  const forward = camera.axes[2];
  let target = moved(eye, forward, ground.side / 4);
  for (let far = ground.side / 8; !ground.has([target[0], target[2]]); far /= 2) target = moved(eye, forward, far);
  return { "preview.eye": placeOf(eye, ground, heightAt), "preview.target": placeOf(target, ground, heightAt) };
}

/**
 * The keys that give a picture the view that is on the screen.
 * @param {string} region the value of world.region that they will go with
 * @returns {Record<string, string>}
 */
export function cameraKeys(region) {
  const { ground } = whole;
  if (!ground) return {};
  const longer = Math.max(...store.value("preview.size").split(/\D+/).map(Number)) / Math.max(camera.width, camera.height);
  const size = [camera.width, camera.height].map((pixels) => Math.max(Math.round(pixels * longer), 16));
  const halfHeight = camera.height / 2 / camera.focal;
  const lens = { "preview.size": size.join("x"), "preview.fov": short((2 * Math.atan(halfHeight)) / radians) };
  const zoom = sideOf(region, ground) / camera.distance / ((2 * halfHeight * size[0]) / size[1]);
  const [x, y, z] = camera.eye;
  const isLow = y - heightAt([x, z]) < ground.side / 500; // a preview would lift an orbiting camera
  if (ground.has([x, z]) && (zoom > mostZoom || camera.pitch > 0 || isLow)) return { ...lens, ...fromEye(ground) };
  return {
    ...lens,
    "preview.eye": "auto",
    "preview.target": placeOf(camera.target, ground, (place) => ground.heightAt(place)),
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
  const [eye, target] = ["preview.eye", "preview.target"].map((key) => {
    const [x, z, above = 0] = store.value(key).split(",").map(Number);
    return Number.isFinite(z) ? /** @type {Vector} */ ([x, heightAt([x, z]) + above, z]) : undefined;
  });
  const number = (/** @type {string} */ key) => Number(store.value(key));
  if (eye && target) {
    const [east, up, south] = moved(target, eye, -1);
    const highestWalker = 10; // metres
    const distance = eye[1] - heightAt([eye[0], eye[2]]) < highestWalker ? 0 : Math.hypot(east, up, south);
    const [heading, pitch] = [Math.atan2(east, -south) / radians, Math.atan2(up, Math.hypot(east, south)) / radians];
    Object.assign(camera, { target: distance ? target : eye, distance, heading, pitch });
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
  events.addEventListener("frame", () => {
    const kept = store.takeNote(noteName);
    if (kept?.groundName === groundName) Object.assign(camera, kept.view);
    else if (start.files?.recipe && whole.ground) lookAsTheRecipeDoes(whole.ground);
  }, { once: true });
}
