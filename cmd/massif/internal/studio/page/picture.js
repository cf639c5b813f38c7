// Draws one picture: finds what each pixel shows, shades it, and adds what water mirrors.
// A draft is one small frame. A sharp picture is the mean of several, each shifted by a part of a pixel.
import { airFor, mistOver } from "./air.js";
import { worldUniforms } from "./beyond.js";
import { drawGround } from "./blocks.js";
import { canvas, compile, fillViewport, gl, isSoftware } from "./gl.js";
import { drawProps } from "./props.js";
import { fillScreen } from "./shaders/camera.js";
import { finish } from "./shaders/finish.js";
import { shade } from "./shaders/shade.js";
import { castShadows, noShadows } from "./shadows.js";
import { drawInto, fill } from "./texture.js";

/**
 * @typedef {import("./gl.js").Uniforms} Uniforms
 * @typedef {import("./layer.js").Layer} Layer
 * @typedef {object} Subject
 * @property {import("./camera.js").Camera} camera
 * @property {number} aboveGround metres
 * @property {Layer[]} layers the finest first; the last is the world
 * @property {import("./woodland.js").Woodland} woodland
 * @property {Uniforms} surfaces
 * @property {Uniforms} light
 * @property {Uniforms} measures
 * @property {boolean} showsExtent
 */

/** The pixels across from which a prop is drawn at its finest, as triangles at all, and as a sprite. */
const usualSizes = { finest: 260, middling: 48, least: 1 };
const roughSizes = { finest: Infinity, middling: 64, least: 3 };
const useShade = compile(fillScreen, shade);
const useFinish = compile(fillScreen, finish);
const [hits, covers, depth, shaded, mean] = Array.from({ length: 5 }, () => gl.createTexture());
/** @type {Uniforms} */
let shadows = noShadows;

/** @param {number[]} size of the canvas */
export function resize(size) {
  Object.assign(canvas, { width: size[0], height: size[1] });
  for (const texture of [hits, covers, shaded]) fill(texture, "bits", size);
  fill(depth, "distance", size);
  fill(mean, "fourBytes", size);
}

/**
 * The shifts of successive frames fill a pixel evenly (Roberts 2018).
 * @param {Subject} subject
 * @param {number[]} pixels
 * @param {number} frame
 */
function cameraUniforms({ camera, aboveGround }, pixels, frame) {
  const { eye, focal, width, height, axes: [right, up, forward] } = camera;
  const jitter = [0.754878, 0.56984].map((step, axis) => (2 * ((0.5 + step * frame) % 1) - 1) / pixels[axis]);
  return {
    eye, right, up, forward, focal, pixels, jitter, lens: [(2 * focal) / width, (2 * focal) / height], box: [0, 0, 0, 0],
    nearest: Math.max(camera.standing ? aboveGround / 4 : aboveGround / 20, camera.distance / 200), shuffle: (0.618034 * frame) % 1,
  };
}

/**
 * Lights the layers, and gives the light of the three from which props take theirs.
 * @param {Subject} subject
 * @param {number} aloft
 */
function lightLayers({ layers, light }, aloft) {
  const world = layers[layers.length - 1];
  for (const [i, layer] of layers.entries()) layer.relight(light, layers[i + 1] ?? world, world);
  const [near, middle] = [layers[0], layers[Math.floor(layers.length / 2)]];
  return {
    ...worldUniforms(world, light, aloft), worldLight: world.textures.falling,
    nearLight: near.textures.falling, nearArea: near.area, middleLight: middle.textures.falling, middleArea: middle.area,
  };
}

/**
 * @param {Subject} subject
 * @param {{scale: number, frame: number, isDraft: boolean}} quality the share of the canvas's pixels along a side; and a count from 0
 */
export function drawPicture(subject, { scale, frame, isDraft }) {
  const { camera, layers, woodland, light, showsExtent } = subject;
  const world = layers[layers.length - 1];
  if (!world.ground) return;
  const pixels = [canvas.width, canvas.height].map((whole) => Math.ceil(scale * whole));
  const air = airFor(camera, world, showsExtent);
  const shared = { ...light, ...lightLayers(subject, air.aloft), ...air, ...cameraUniforms(subject, pixels, frame) };
  const isRough = isSoftware && isDraft;
  const hidesProps = subject.measures.showsSlope === 1;
  if (frame === 0) shadows = isRough || hidesProps ? noShadows : castShadows(woodland, camera, shared);

  drawInto(pixels, { colors: [hits, covers], depth });
  for (const attachment of [0, 1]) gl.clearBufferuiv(gl.COLOR, attachment, [0, 0, 0, 0]);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  const { eye, walls } = camera;
  const viewer = { eye, walls, clearance: 0, apex: eye, focal: (camera.focal * pixels[1]) / camera.height, perMetre: 0 };
  if (!hidesProps) drawProps(woodland, viewer, isRough ? roughSizes : usualSizes, shared);
  const mostCells = !isSoftware ? 1100 : layers.length > 1 && !isDraft ? 520 : 260;
  const mirrors = world.ground.isWorld && air.airMist[1] > 0;
  drawGround(layers, { eye, walls, isMisted: mistOver(air, world.ground.highest), mostCells, mirrors }, shared);

  drawInto(pixels, { colors: [shaded] });
  const outline = showsExtent ? world.ground.edges : [0, 0, 0, 0];
  useShade(shared, subject.surfaces, subject.measures, shadows, { hits, covers, wood: woodland.wood, outline });
  fillViewport();

  drawInto(pixels, { colors: [mean] });
  useFinish(shared, world.textures, { hits, shaded });
  gl.enable(gl.BLEND);
  gl.blendColor(0, 0, 0, 1 / (frame + 1));
  gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
  fillViewport();
  gl.disable(gl.BLEND);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
  gl.blitFramebuffer(0, 0, pixels[0], pixels[1], 0, 0, canvas.width, canvas.height, gl.COLOR_BUFFER_BIT, gl.LINEAR);
}
