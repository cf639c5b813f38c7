// Moves the camera: orbit, pan, zoom to the cursor, and stand on the ground.
import { direction, moved } from "./camera.js";
import { clamp, element, followDrag } from "./dom.js";
import { canvas } from "./gl.js";
import { camera, events, finestAt, heightAt, pick, pixelOf, redraw, whole } from "./scene.js";

/** @typedef {import("./ground.js").Pair} Pair */

const eyeHeight = 1.8; // metres
/** The world's side when the camera was last placed. */
let framedSide = 0;

export function showWhole() {
  if (!whole.ground) return;
  const { side, middle, lowest, highest } = whole.ground;
  const distance = side * Math.max(1.35, (2.2 * camera.height) / camera.width) + highest - lowest;
  const target = [middle[0], 0.75 * lowest + 0.25 * highest, middle[1] + side / 14];
  Object.assign(camera, { target, heading: 345, pitch: -25, distance });
  framedSide = side;
  redraw();
}

/** @param {number[]} box its centre's metres east and south, its width and its depth */
export function showPart([x, z, width, depth]) {
  const distance = Math.max(width, depth) * Math.max(2.8, (3 * camera.height) / camera.width);
  Object.assign(camera, { target: [x, heightAt([x, z]), z], pitch: -50, distance });
  redraw();
}

/**
 * @param {Pair} place
 * @param {{heading: number, pitch: number}} [facing]
 */
export function standAt([x, z], facing) {
  // It turns from the present heading only as far as it must to see past the nearest slope.
  const step = (whole.ground?.side ?? 0) / 400;
  const riseTowards = (/** @type {number} */ heading) => {
    const [east, , south] = direction(heading, 0);
    return Math.max(...[1, 2, 4, 8].map((n) => (heightAt([x + n * step * east, z + n * step * south]) - heightAt([x, z])) / (n * step)));
  };
  const turns = [0, 45, -45, 90, -90, 135, -135, 180];
  const heading = camera.heading + (turns.find((degrees) => riseTowards(camera.heading + degrees) < 0.08) ?? 0);
  Object.assign(camera, { target: [x, 0, z], distance: 0, pitch: 4, heading }, facing);
  redraw();
}

export function stepBack() {
  if (camera.standing && whole.ground) Object.assign(camera, { distance: whole.ground.side / 8, pitch: -22 });
  redraw();
}

/** Keeps the camera over the world and out of the ground, which may have changed under it. */
function settle() {
  if (!whole.ground) return;
  if (Math.abs(whole.ground.side / framedSide - 1) > 0.02) showWhole();
  const [x, z] = whole.ground.held([camera.target[0], camera.target[2]]);
  const meshIsCoarse = finestAt([x, z]) === whole.ground; // than its samples, until finer ground comes
  const clearance = meshIsCoarse ? clamp(whole.ground.side / 2500, eyeHeight, 8) : eyeHeight;
  camera.target = [x, camera.standing ? heightAt([x, z]) + clearance : camera.target[1], z];
  const [east, up, south] = camera.eye;
  if (whole.ground.has([east, south])) camera.target[1] += Math.max(heightAt([east, south]) + clearance - up, 0);
}

/**
 * @param {number} across pixels
 * @param {number} down
 */
function turn(across, down) {
  const degrees = camera.standing ? -0.12 : 0.3; // for a pixel; standing, the drag holds the view
  camera.heading += degrees * across;
  camera.pitch = clamp(camera.pitch - degrees * down, -90, camera.standing ? 80 : 5);
  redraw();
}

/**
 * @param {number} across pixels
 * @param {number} down
 */
function pan(across, down) {
  const metres = camera.standing ? 0.1 : camera.distance / camera.focal;
  camera.target = moved(moved(camera.target, camera.axes[0], -across * metres), direction(camera.heading, 0), 1.5 * down * metres);
  redraw();
}

/**
 * Keeps the ground under a pixel where it is. Standing, it walks.
 * @param {number} times the distance
 * @param {Pair} pixel
 */
function zoom(times, pixel) {
  if (camera.standing || !whole.ground) return pan(0, -300 * Math.log(times));
  const distance = clamp(camera.distance * times, whole.ground.side / 500, 6 * whole.ground.side);
  const place = pick(...pixel);
  if (place) {
    const towards = moved([place[0], heightAt(place), place[1]], camera.target, -1);
    camera.target = moved(camera.target, towards, 1 - distance / camera.distance);
  }
  camera.distance = distance;
  redraw();
}

/**
 * @param {PointerEvent} down
 * @param {number} turningButton the one that orbits; any other pans
 */
export function dragCamera(down, turningButton) {
  const move = down.button === turningButton && !down.shiftKey ? turn : pan;
  let last = down;
  followDrag((event) => {
    move(event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
  });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const pixels = 30;
  const arrow = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
  const step = { a: [1, 0], d: [-1, 0], w: [0, 1], s: [0, -1] }[event.key];
  const times = { "+": 0.8, "=": 0.8, "-": 1.25 }[event.key];
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (arrow) (event.shiftKey ? pan : turn)(pixels * arrow[0], pixels * arrow[1]);
  else if (step) pan(pixels * step[0], pixels * step[1]);
  else if (times) zoom(times, [camera.width / 2, camera.height / 2]);
  else return;
  event.preventDefault();
}

/** @type {Pair | undefined} the pixel that the pointer rests on */
let pointedAt;

/** @param {PointerEvent} event */
function trackPointer(event) {
  pointedAt = event.buttons || event.type === "pointerleave" ? undefined : pixelOf(event);
  showCursor();
}

function showCursor() {
  const place = pointedAt && pick(...pointedAt);
  const metres = (/** @type {number} */ value) => `${(Math.round(value) || 0).toLocaleString("en")} m`;
  const text = place && `East ${metres(place[0])} · North ${metres(-place[1])} · Height ${metres(heightAt(place))}`;
  element("#cursor").textContent = text ?? "";
}

export function addNavigation() {
  events.addEventListener("frame", settle);
  canvas.addEventListener("keydown", onKey);
  events.addEventListener("frame", showCursor); // the ground or the camera may move under a still pointer
  canvas.addEventListener("pointermove", trackPointer);
  canvas.addEventListener("pointerleave", trackPointer);
  const onWheel = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    zoom(Math.exp(clamp(event.deltaY * (event.deltaMode ? 30 : 1), -300, 300) / 600), pixelOf(event));
  };
  for (const over of [canvas, document.querySelector("#overlay")]) {
    over?.addEventListener("wheel", /** @type {EventListener} */ (onWheel));
    over?.addEventListener("contextmenu", (event) => event.preventDefault());
  }
}
