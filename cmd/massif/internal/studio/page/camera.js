// A camera that orbits a target. At a distance of 0 it stands there.

/** @typedef {import("./ground.js").Vector} Vector */

export const radians = Math.PI / 180;

/**
 * @param {number} azimuth degrees clockwise from north
 * @param {number} elevation degrees
 * @returns {Vector}
 */
export function direction(azimuth, elevation) {
  const level = Math.cos(elevation * radians);
  return [level * Math.sin(azimuth * radians), Math.sin(elevation * radians), -level * Math.cos(azimuth * radians)];
}

/**
 * @param {Vector} from
 * @param {Vector} way
 * @param {number} times
 * @returns {Vector}
 */
export const moved = (from, way, times) => [from[0] + times * way[0], from[1] + times * way[1], from[2] + times * way[2]];

/**
 * @param {Vector} a
 * @param {Vector} b
 */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export class Camera {
  /** @type {Vector} */
  target = [0, 0, 0];
  heading = 345;
  pitch = -27;
  distance = 1;
  /** Of the picture, in CSS pixels. */
  width = 1;
  height = 1;

  get standing() {
    return this.distance === 0;
  }

  /** Pixels from the eye to the picture. */
  get focal() {
    return this.height / 2 / Math.tan(((this.standing ? 55 : 35) / 2) * radians);
  }

  /** @returns {[Vector, Vector, Vector]} right, up and forward */
  get axes() {
    return [direction(this.heading + 90, 0), direction(this.heading, this.pitch + 90), direction(this.heading, this.pitch)];
  }

  /**
   * The pixel at which the keyboard uses a tool. Standing, the middle of the picture is too far off.
   * @returns {[number, number]}
   */
  get aim() {
    return [this.width / 2, (this.standing ? 0.7 : 0.5) * this.height];
  }

  get eye() {
    return moved(this.target, this.axes[2], -this.distance);
  }

  /**
   * The direction through a pixel, of length 1.
   * @param {number} x
   * @param {number} y
   */
  ray(x, y) {
    const [right, up, forward] = this.axes;
    const through = moved(moved(forward, right, (x - this.width / 2) / this.focal), up, (this.height / 2 - y) / this.focal);
    return moved([0, 0, 0], through, 1 / Math.hypot(...through));
  }

  /** The four sides of the picture, as unit normals that point into it. */
  get walls() {
    const [right, up, forward] = this.axes;
    return /** @type {const} */ ([[right, this.width], [up, this.height]]).flatMap(([axis, pixels]) => {
      const angle = Math.atan2(pixels / 2, this.focal);
      return [1, -1].map((side) => moved(moved([0, 0, 0], forward, Math.sin(angle)), axis, side * Math.cos(angle)));
    });
  }

  /** Gives a function from a point to its pixel, or to undefined behind the eye. */
  projector() {
    const { eye, focal, width, height, axes: [right, up, forward] } = this;
    return (/** @type {Vector} */ point) => {
      const away = moved(point, eye, -1);
      const scale = focal / dot(away, forward);
      return scale > 0 ? [width / 2 + scale * dot(away, right), height / 2 - scale * dot(away, up)] : undefined;
    };
  }
}
