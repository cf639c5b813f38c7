// What is on the screen. It is drawn only when something has changed: at once as a draft, and sharply once that is over.
import { Camera } from "./camera.js";
import { clamp } from "./dom.js";
import { canvas, endPicture, gl, isSoftware, whenFree } from "./gl.js";
import { Layer } from "./layer.js";
import { drawPicture, resize } from "./picture.js";
import * as store from "./store.js";
import { Surfaces } from "./surfaces.js";
import { fill } from "./texture.js";
import { Woodland } from "./woodland.js";

/**
 * @typedef {import("./api.js").Message} Message
 * @typedef {import("./ground.js").Pair} Pair
 */

export const camera = new Camera();
export const whole = new Layer();
/** @type {Map<number, Layer>} finer ground about where the camera looks, by the size of its cells */
export const rings = new Map();
/** Those that have ground: the finest first, and the whole world last. */
let layers = [whole];
export const woodland = new Woodland();
export const surfaces = new Surfaces();
/** Sends "frame" before each new picture, and "sharpness" when isSharp may have changed. */
export const events = new EventTarget();

const sky = gl.createTexture();
/** @type {import("./light.js").Lights | undefined} */
export let lights;
/** @type {import("./gl.js").Uniforms} */
let light = {};
let litWith = ""; // the value of light.sun
let showsExtent = false;
/** @type {import("./gl.js").Uniforms} */
let measures = {};
let lacksDetail = false; // the picture does not show all that has come

/** @param {import("./light.js").Lights} table */
export function setLights(table) {
  [lights, litWith] = [table, ""];
  redraw();
}

/**
 * Clears the mist from the ground that can be drawn on, and outlines it.
 * @param {boolean} shows
 */
export function showExtent(shows) {
  if (shows !== showsExtent) redraw();
  showsExtent = shows;
}

/** @param {import("./gl.js").Uniforms} uniforms those of shaders/measures.js, for the next picture */
export function showMeasures(uniforms) {
  measures = uniforms;
}

function sortLayers() {
  layers = [...[...rings.values()].sort((a, b) => a.area[2] - b.area[2]), whole];
}

/** @param {(cell: number) => boolean} isWanted */
function keepRings(isWanted) {
  for (const [cell, ring] of rings) {
    if (isWanted(cell)) continue;
    ring.release();
    rings.delete(cell);
    redraw();
  }
  sortLayers();
}

/**
 * Takes the whole world's ground, and reports whether its shape came too.
 * @param {Message} message
 * @param {boolean} isTouchedUp whether it is so like the last that the finer ground can stay until it is replaced
 */
export function takeView(message, isTouchedUp) {
  if (!isTouchedUp) {
    keepRings(() => false);
    woodland.clear();
  }
  redraw();
  return whole.take(message);
}

/** @param {Message} message */
export function takePatch(message) {
  (message.kind === "ring patch" ? rings.get(message.data.cell[0]) : whole)?.patch(message);
  redraw();
}

/** @param {Message} message */
export function takeDetail(message) {
  const { kind, data } = message;
  const before = String([woodland.beds.size, woodland.wood]);
  if (kind === "plan") {
    keepRings((cell) => data.cells.includes(cell));
    woodland.expect(data);
  } else if (kind === "ring") {
    const ring = rings.get(data.cell[0]) ?? new Layer();
    rings.set(data.cell[0], ring);
    ring.take(message);
    sortLayers();
  } else if (kind === "surfaces") surfaces.take(message);
  else if (kind === "model") woodland.models.take(message);
  else if (kind === "beds") woodland.take(message);
  else woodland.settle();

  lacksDetail ||= ["ring", "surfaces", "beds"].includes(kind) || String([woodland.beds.size, woodland.wood]) !== before;
  const canWait = isSoftware && ["model", "beds"].includes(kind); // drawing would take the processor from the server
  if (lacksDetail && !canWait) redraw();
}

/** The names of what the server need not send again. */
export const held = () => [surfaces, ...rings.values()].map(({ name }) => name).concat(woodland.names);

/** @param {Pair} place */
export const finestAt = (place) => layers.find(({ ground }) => ground?.has(place))?.ground ?? whole.ground;

/** @param {Pair} place */
export const heightAt = (place) => finestAt(place)?.heightAt(place) ?? 0;

/**
 * The place under a pixel.
 * @param {number} x
 * @param {number} y
 */
export const pick = (x, y) => whole.ground?.pick(camera.eye, camera.ray(x, y), heightAt);

/** @param {{clientX: number, clientY: number}} event */
export function pixelOf({ clientX, clientY }) {
  const { left, top } = canvas.getBoundingClientRect();
  return /** @type {Pair} */ ([clientX - left, clientY - top]);
}

let draftIsDue = false;
let sharpFrames = 0; // drawn since the last change
let isLoading = false;
let resting = 0; // the timer that starts the sharp picture

const canDraw = () => whole.ground && lights && canvas.clientWidth > 0;

/** Without a graphics card, as many as take about a second. */
const framesWanted = () => (isSoftware ? clamp(Math.floor(500_000 / (canvas.width * canvas.height)), 1, 4) : 8);

export const isSharp = () => !draftIsDue && (sharpFrames >= framesWanted() || !canDraw());

/**
 * Without a graphics card, a sharp picture is worth its time only once all has come.
 * @param {boolean} loads
 */
export function setLoading(loads) {
  const hasEnded = isLoading && !loads;
  isLoading = loads;
  if (hasEnded && isSoftware) sharpenSoon();
}

export function redraw() {
  if (!draftIsDue) whenFree(drawDraft);
  [draftIsDue, sharpFrames, lacksDetail] = [true, 0, false];
  events.dispatchEvent(new Event("sharpness"));
}

function drawDraft() {
  const softwareScale = 1 / 3;
  draftIsDue = false;
  if (canDraw()) {
    [camera.width, camera.height] = [canvas.clientWidth, canvas.clientHeight];
    const ratio = isSoftware ? 1 : clamp(devicePixelRatio, 1, 2);
    const size = [camera.width, camera.height].map((pixels) => Math.round(pixels * ratio));
    if (canvas.width !== size[0] || canvas.height !== size[1]) resize(size);
    events.dispatchEvent(new Event("frame"));
    draw({ scale: isSoftware ? softwareScale : 1 / ratio, frame: 0, isDraft: true });
    sharpenSoon();
  }
  events.dispatchEvent(new Event("sharpness"));
}

function sharpenSoon() {
  const restFor = isSoftware ? 300 : 100; // milliseconds
  clearTimeout(resting);
  const own = (resting = setTimeout(function sharpen() {
    if (own !== resting || draftIsDue || isSharp() || (isSoftware && isLoading)) return;
    draw({ scale: 1, frame: sharpFrames++, isDraft: false });
    events.dispatchEvent(new Event("sharpness"));
    whenFree(sharpen);
  }, restFor));
}

/** @param {Parameters<typeof drawPicture>[1]} quality */
function draw(quality) {
  if (lights && litWith !== store.value("light.sun")) {
    const { picture, uniforms } = lights.at((litWith = store.value("light.sun")));
    light = { ...uniforms, sky: fill(sky, "sky", lights.size, picture) };
  }
  const aboveGround = camera.eye[1] - heightAt([camera.eye[0], camera.eye[2]]);
  drawPicture({ camera, aboveGround, layers, woodland, surfaces: surfaces.uniforms, light, measures, showsExtent }, quality);
  endPicture();
}

new ResizeObserver(redraw).observe(canvas);
canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
canvas.addEventListener("webglcontextrestored", () => location.reload()); // the edits are stored
store.watch(redraw);
