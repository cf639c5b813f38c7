// The heights that are on the screen, for picking places and laying lines on them.
import { floatsOf } from "./api.js";
import { clamp } from "./dom.js";

/**
 * @typedef {[number, number]} Pair
 * @typedef {[number, number, number]} Vector metres east, up and south
 */

export class Ground {
  /** @param {import("./api.js").Message} message */
  constructor({ data, parts }) {
    /** @type {Pair} */ this.size = data.size;
    /** @type {Pair} */ this.corner = data.corner;
    /** @type {Pair} */ this.cell = data.cell;
    /** @type {[Pair, Pair, Pair]} */ this.map = data.map;
    /** @type {Pair} */ this.extent = [(this.size[0] - 1) * this.cell[0], (this.size[1] - 1) * this.cell[1]];
    this.side = Math.max(...this.extent);
    this.middle = this.corner.map((metres, axis) => metres + this.extent[axis] / 2);
    /** @type {boolean} */ this.isWorld = data.isWorld;
    this.heights = floatsOf(parts[5]);
    /** Of the water, above 0 where there is any. It is empty for dry ground. */
    this.depths = floatsOf(parts[4]);
    this.lowest = this.heights.reduce((a, b) => Math.min(a, b));
    this.highest = this.heights.reduce((a, b) => Math.max(a, b));
    /** West, north, east and south. */
    this.edges = [...this.corner, this.corner[0] + this.extent[0], this.corner[1] + this.extent[1]];
  }

  /**
   * @param {number[]} part its first column and row, its width and its height
   * @param {Float32Array} heights
   */
  paste([x, y, width, height], heights) {
    for (let row = 0; row < height; row++) this.heights.set(heights.subarray(row * width, (row + 1) * width), (y + row) * this.size[0] + x);
    this.lowest = heights.reduce((a, b) => Math.min(a, b), this.lowest);
    this.highest = heights.reduce((a, b) => Math.max(a, b), this.highest);
  }

  /**
   * The nearest place on it.
   * @param {Pair} place
   * @returns {Pair}
   */
  held([x, z]) {
    const [west, north] = this.corner;
    return [clamp(x, west, west + this.extent[0]), clamp(z, north, north + this.extent[1])];
  }

  /** @param {Pair} place */
  has(place) {
    return this.held(place).every((metres, axis) => metres === place[axis]);
  }

  /** @param {Pair} place */
  heightAt(place) {
    const [column, row] = this.held(place).map((metres, axis) => (metres - this.corner[axis]) / this.cell[axis]);
    const x = Math.min(Math.floor(column), this.size[0] - 2);
    const y = Math.min(Math.floor(row), this.size[1] - 2);
    const along = (/** @type {number} */ i) => this.heights[i] + (column - x) * (this.heights[i + 1] - this.heights[i]);
    const north = along(y * this.size[0] + x);
    return north + (row - y) * (along((y + 1) * this.size[0] + x) - north);
  }

  /**
   * Where a ray first meets it.
   * @param {Vector} from
   * @param {Vector} direction of length 1
   * @param {(place: Pair) => number} heightAt if there is finer ground than its own
   * @returns {Pair | undefined}
   */
  pick(from, direction, heightAt = (place) => this.heightAt(place)) {
    const halvings = 16;
    const shortestStep = 0.25; // metres
    /** @type {(distance: number) => Pair} */
    const placeAt = (distance) => [from[0] + distance * direction[0], from[2] + distance * direction[2]];
    const isUnder = (/** @type {number} */ distance) =>
      this.has(placeAt(distance)) && from[1] + distance * direction[1] <= heightAt(placeAt(distance));
    const farthest = Math.hypot(...from) + Math.hypot(...this.middle) + 2 * this.side + Math.abs(this.lowest);
    for (let far = 0; far < farthest; ) {
      const step = Math.min(this.side / 1500, Math.max(far / 50, shortestStep));
      far += step;
      if (!isUnder(far)) continue;
      for (let i = 1; i <= halvings; i++) if (isUnder(far - step / 2 ** i)) far -= step / 2 ** i;
      return placeAt(far);
    }
    return undefined;
  }

  /**
   * A place in the coordinates that guides use.
   * @param {Pair} place
   * @param {number} rounding the most metres between the places that it can give
   */
  toMap([x, z], rounding = this.side / 10000) {
    const [centre, east, south] = this.map;
    const digits = clamp(Math.ceil(-Math.log10(Math.hypot(...east) * rounding)), 0, 12);
    return centre.map((origin, axis) => Number((origin + x * east[axis] + z * south[axis]).toFixed(digits)));
  }

  /**
   * @param {number[]} coordinates
   * @returns {Pair}
   */
  fromMap(coordinates) {
    const [centre, east, south] = this.map;
    const [u, v] = [coordinates[0] - centre[0], coordinates[1] - centre[1]];
    const area = east[0] * south[1] - east[1] * south[0];
    return [(u * south[1] - v * south[0]) / area, (v * east[0] - u * east[1]) / area];
  }
}
