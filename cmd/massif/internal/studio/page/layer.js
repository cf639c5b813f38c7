// One piece of ground on the graphics card: the whole world, or a finer ring.
import { floatsOf } from "./api.js";
import { compile, fillViewport, gl, isSoftware } from "./gl.js";
import { Ground } from "./ground.js";
import { fillScreen } from "./shaders/camera.js";
import { relight } from "./shaders/relight.js";
import { addMipmaps, drawInto, fill, paste } from "./texture.js";

/**
 * @typedef {import("./gl.js").Uniforms} Uniforms
 * @typedef {Record<string, number | number[]>} Air the fields of atmosphere.Air
 * @typedef {{near: Air, aloft: Air, airBefore: number, horizonBehind: number, leastRise: number}} Airs
 * @typedef {Airs & {clarity: number, water: number[], sea: number | null, floor: number[]}} Setting as setting.go has it
 */

const aboveAnyWater = -1000; // metres of depth
const useRelight = compile(fillScreen, relight);
const textureNames = /** @type {const} */ ([
  "albedo", "firstShares", "secondShares", "water", "depths", "heights", "transfer0", "transfer1", "transfer2", "falling", "facing",
]);

/** @param {WebGLTexture[]} textures */
function smoothFromAfar(...textures) {
  if (!isSoftware) for (const texture of textures) addMipmaps(texture, { taps: 8 });
}

export class Layer {
  /** @type {Ground | undefined} */
  ground;
  /** @type {Setting | undefined} */
  setting;
  /** What the server calls it. */
  name = "";
  textures = Object.fromEntries(textureNames.map((name) => [name, gl.createTexture()]));
  /** @type {unknown[]} what its light was found from */
  #litBy = [];

  /**
   * Takes new colours and, if the message has one, a new shape. It reports whether there was.
   * @param {import("./api.js").Message} message
   */
  take(message) {
    const { data: { size, name, setting }, parts: [albedo, firstShares, secondShares, water, depths, heights, transfer] } = message;
    const { textures } = this;
    const isDry = water.length === 0;
    Object.assign(this, { name, setting });
    smoothFromAfar(
      fill(textures.albedo, "color", size, albedo),
      fill(textures.firstShares, "fourBytes", size, firstShares),
      fill(textures.secondShares, "fourBytes", size, secondShares),
    );
    fill(textures.water, "color", isDry ? [1, 1] : size, isDry ? null : water);
    fill(textures.depths, "depth", isDry ? [1, 1] : size, isDry ? Float32Array.of(aboveAnyWater) : floatsOf(depths));
    if (!heights) return false;
    this.ground = new Ground(message);
    fill(textures.heights, "height", size, this.ground.heights);
    fill(textures.falling, "color", size);
    fill(textures.facing, "normal", size);
    for (const [i, texture] of [textures.transfer0, textures.transfer1, textures.transfer2].entries()) {
      fill(texture, "threeBytes", size, transfer.subarray((i * transfer.length) / 3));
    }
    return true;
  }

  /**
   * Takes the new colours and heights of a part, as far as that lies on it. Its sky's light stays as it was.
   * @param {import("./api.js").Message} message
   */
  patch({ data, parts }) {
    const { ground, textures } = this;
    if (!ground || String(data.cell) !== String(ground.cell)) return;
    const offset = ground.corner.map((metres, axis) => Math.round((data.corner[axis] - metres) / ground.cell[axis]));
    const [x, y] = offset.map((samples) => Math.max(samples, 0));
    const [width, height] = [x, y].map((first, axis) => Math.min(offset[axis] + data.size[axis], ground.size[axis]) - first);
    if (width <= 0 || height <= 0) return;
    const [albedo, firstShares, secondShares, water, depths, heights] = parts.map((plane) => {
      const kept = new Uint8Array(4 * width * height); // every plane has four bytes a sample
      for (let row = 0; row < height; row++) {
        const first = 4 * ((y + row - offset[1]) * data.size[0] + x - offset[0]);
        kept.set(plane.subarray(first, first + 4 * width), 4 * row * width);
      }
      return kept;
    });
    const part = [x, y, width, height];
    paste(textures.albedo, "color", part, albedo);
    paste(textures.firstShares, "fourBytes", part, firstShares);
    paste(textures.secondShares, "fourBytes", part, secondShares);
    smoothFromAfar(textures.albedo, textures.firstShares, textures.secondShares);
    if (ground.depths.length > 0) {
      paste(textures.water, "color", part, water);
      paste(textures.depths, "depth", part, parts[4].length > 0 ? floatsOf(depths) : floatsOf(depths).fill(aboveAnyWater));
    }
    paste(textures.heights, "height", part, floatsOf(heights));
    ground.paste(part, floatsOf(heights));
    [this.name, this.#litBy] = ["", []];
  }

  get area() {
    return [...(this.ground?.corner ?? []), ...(this.ground?.cell ?? [])];
  }

  /** @returns {Uniforms} */
  get uniforms() {
    return { ...this.textures, area: this.area };
  }

  /**
   * Finds each sample's light and normal, unless nothing that they depend on has changed.
   * @param {Uniforms} light
   * @param {Layer} outer the next coarser layer
   * @param {Layer} world
   */
  relight(light, outer, world) {
    const litBy = [light, this.ground, outer.ground, world.ground];
    if (!this.ground || litBy.every((source, i) => source === this.#litBy[i])) return;
    const { falling, facing } = this.textures;
    drawInto(this.ground.size, { colors: [falling, facing] });
    useRelight(light, this.uniforms, {
      outerHeights: outer.textures.heights, outerArea: outer.area, worldHeights: world.textures.heights, worldArea: world.area,
      highest: Math.max(this.ground.highest, world.ground?.highest ?? -Infinity),
    });
    fillViewport();
    smoothFromAfar(falling, facing);
    this.#litBy = litBy;
  }

  release() {
    for (const texture of Object.values(this.textures)) gl.deleteTexture(texture);
  }
}
