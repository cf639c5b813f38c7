// What is on the screen. It is drawn only when something has changed.
import { Camera } from "./camera.js";
import { canvas, compile, fill, gl, isSoftware } from "./gl.js";
import { Layer } from "./layer.js";
import * as shaders from "./shaders.js";
import * as store from "./store.js";
import { Trees } from "./trees.js";

export const camera = new Camera();
export const whole = new Layer();
export const patch = new Layer();
export const trees = new Trees();
/** Sends "frame" before each picture. */
export const events = new EventTarget();

const programs = {
  relight: compile(shaders.fillScreen, shaders.relight),
  backdrop: compile(shaders.fillScreen, shaders.backdrop),
  ground: compile(shaders.groundVertex, shaders.groundFragment),
  trees: compile(shaders.treeVertex, shaders.treeFragment),
};
const sky = gl.createTexture();
const noHole = [1e30, 1e30, 1e30, 1e30];

/** @type {import("./light.js").Lights | undefined} */
export let lights;
/** @type {import("./gl.js").Uniforms} */
let light = {};
let litWith = ""; // the value of light.sun
let isDue = false;

/** @param {import("./light.js").Lights} table */
export function setLights(table) {
  [lights, litWith] = [table, ""];
  redraw();
}

export function dropDetail() {
  patch.ground = undefined;
  trees.take([]);
}

/** @param {import("./ground.js").Pair} place */
export function heightAt(place) {
  return (patch.ground?.has(place) ? patch.ground : whole.ground)?.heightAt(place) ?? 0;
}

/**
 * The place under a pixel.
 * @param {number} x
 * @param {number} y
 */
export const pick = (x, y) => whole.ground?.pick(camera.eye, camera.ray(x, y));

/** @param {{clientX: number, clientY: number}} event */
export function pixelOf({ clientX, clientY }) {
  const { left, top } = canvas.getBoundingClientRect();
  return /** @type {import("./ground.js").Pair} */ ([clientX - left, clientY - top]);
}

export function redraw() {
  if (!isDue) requestAnimationFrame(draw);
  isDue = true;
}

/** @param {import("./ground.js").Ground} ground */
function viewUniforms({ side, lowest }) {
  const { eye, focal, width, height, axes: [right, up, forward] } = camera;
  const fromCentre = Math.hypot(eye[0], eye[2]);
  const near = Math.max((eye[1] - heightAt([eye[0], eye[2]])) / 20, camera.distance / 200, side / 100000);
  return {
    eye, right, up, forward, side, lens: [(2 * focal) / width, (2 * focal) / height], depths: [near, camera.distance + 4 * side],
    horizon: Math.min((lowest - eye[1]) / (fromCentre + 0.85 * side), 0), plinth: lowest - 0.012 * side,
    haze: parseFloat(store.value("preview.haze")) || 0, hazeStarts: Math.max(Math.hypot(...eye) - 0.6 * side, 0),
  };
}

/** The part of the whole world that the patch stands in for: west, north, east and south. */
function hole() {
  if (!patch.ground) return noHole;
  const { corner, extent } = patch.ground;
  const overlap = 0.008;
  return [overlap, 1 - overlap].flatMap((share) => corner.map((metres, axis) => metres + share * extent[axis]));
}

function draw() {
  isDue = false;
  if (!whole.ground || !lights || canvas.clientWidth === 0) return;
  [camera.width, camera.height] = [canvas.clientWidth, canvas.clientHeight];
  const [width, height] = [camera.width, camera.height].map((pixels) => Math.round(pixels * (isSoftware ? 1 : devicePixelRatio)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  events.dispatchEvent(new Event("frame"));
  if (litWith !== store.value("light.sun")) {
    const { picture, uniforms } = lights.at((litWith = store.value("light.sun")));
    fill(sky, "sky", lights.size, picture);
    [light, whole.isLit, patch.isLit] = [uniforms, false, false];
  }
  const { heights: wholeHeights, area: wholeArea } = whole.uniforms;
  const shared = { ...light, ...viewUniforms(whole.ground), sky, wholeHeights, wholeArea, highest: whole.ground.highest };
  for (const layer of [whole, patch].filter(({ ground, isLit }) => ground && !isLit)) {
    programs.relight({ ...shared, ...layer.uniforms });
    layer.relight();
  }
  gl.viewport(0, 0, width, height);
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.CULL_FACE);
  gl.depthFunc(gl.LEQUAL);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  if (patch.ground) {
    for (const asShadow of [0, 1]) {
      programs.trees({ ...shared, ...patch.uniforms, asShadow });
      trees.draw();
    }
    programs.ground({ ...shared, ...patch.uniforms, isPatch: 1, hole: noHole });
    patch.draw();
  }
  programs.ground({ ...shared, ...whole.uniforms, isPatch: 0, hole: hole() });
  whole.draw();
  programs.backdrop(shared);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

new ResizeObserver(redraw).observe(canvas);
canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
canvas.addEventListener("webglcontextrestored", () => location.reload()); // the edits are stored
store.watch(redraw);
