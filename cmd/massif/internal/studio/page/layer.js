// One piece of ground on the graphics card: the whole world, or the finer patch.
import { addMipmaps, fill, gl, isSoftware } from "./gl.js";
import { Ground } from "./ground.js";

const mostCells = isSoftware ? 256 : 1024;

export class Layer {
  /** @type {Ground | undefined} */
  ground;
  /** Whether its texture of light is up to date. */
  isLit = false;
  cells = [0, 0];
  textures = {
    albedo: gl.createTexture(), heights: gl.createTexture(), falling: gl.createTexture(),
    transfer0: gl.createTexture(), transfer1: gl.createTexture(), transfer2: gl.createTexture(),
  };
  #indices = gl.createBuffer();
  #indexCount = 0;
  #target = gl.createFramebuffer();

  /**
   * Takes new colours and, if the message has one, a new shape.
   * @param {import("./api.js").Message} message
   */
  take(message) {
    const { data: { size }, parts: [albedo, heights, transfer] } = message;
    const { textures } = this;
    fill(textures.albedo, "color", size, albedo);
    addMipmaps(textures.albedo);
    if (!heights) return;
    [this.ground, this.isLit] = [new Ground(message), false];
    fill(textures.heights, "height", size, this.ground.heights);
    fill(textures.falling, "color", size, null);
    for (const [i, texture] of [textures.transfer0, textures.transfer1, textures.transfer2].entries()) {
      fill(texture, "threeBytes", size, transfer.subarray((i * transfer.length) / 3));
    }
    this.#makeGrid(this.ground.size.map((samples) => Math.min(samples - 1, mostCells)));
  }

  /** @param {number[]} cells */
  #makeGrid(cells) {
    if (String(cells) === String(this.cells)) return;
    const [columns, rows] = cells.map((n) => n + 3); // with a ring for the walls
    const restart = 0xffffffff;
    const strips = new Uint32Array((rows - 1) * (2 * columns + 1)).fill(restart);
    for (let i = 0; i < (rows - 1) * columns; i++) {
      const at = 2 * i + Math.floor(i / columns);
      [strips[at], strips[at + 1]] = [i, i + columns];
    }
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#indices);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, strips, gl.STATIC_DRAW);
    [this.cells, this.#indexCount] = [cells, strips.length];
  }

  get uniforms() {
    return { ...this.textures, cells: this.cells, area: [...(this.ground?.corner ?? []), ...(this.ground?.cell ?? [])] };
  }

  /** Runs the current program over each of its samples, into its texture of light. */
  relight() {
    const [width, height] = this.ground?.size ?? [1, 1];
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#target);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.textures.falling, 0);
    gl.viewport(0, 0, width, height);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    addMipmaps(this.textures.falling);
    this.isLit = true;
  }

  draw() {
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#indices);
    gl.drawElements(gl.TRIANGLE_STRIP, this.#indexCount, gl.UNSIGNED_INT, 0);
  }
}
