// Carries what was drawn to a world of another size, so that it lies where it did on the map, and stands as high among the peaks.

/**
 * @typedef {object} Scales
 * @property {number} across how many times as wide the new world is
 * @property {number} up how many times as high
 * @property {number[]} origin the old world's centre, in the guides' coordinates
 */

/** @param {number} metres */
const rounded = (metres) => Number(metres.toPrecision(7));

/**
 * A road keeps its width.
 * @param {string} guides a value of guides.features
 * @param {Scales} scales
 */
export function rescaledGuides(guides, { across, up, origin }) {
  if (across === 1 && up === 1 && origin.every((metres) => metres === 0)) return guides;
  return guides.split(";").map((line) => {
    const [kind, ...words] = line.trim().split(/\s+/);
    /** @type {Record<string, number | undefined>} */
    const factors = { height: up, level: up, radius: across, amount: kind === "smooth" ? 1 : up };
    const scaled = words.map((word) => {
      const [name, value] = word.split("=");
      const factor = factors[name];
      if (value !== undefined) return typeof factor === "number" ? `${name}=${rounded(Number(value) * factor)}` : word;
      return word.includes(",") ? word.split(",").map((metres, axis) => rounded((Number(metres) - origin[axis]) * across)).join() : word;
    });
    return [kind, ...scaled].join(" ");
  }).join("; ");
}

/**
 * A level keeps its size in metres, as far as the new world has room.
 * @param {string} region a value of world.region
 * @param {number} across how many times as wide the new world is
 * @param {number[]} extent its metres from west to east, and from north to south
 */
export function rescaledRegion(region, across, extent) {
  const numbers = region.split(",").map(Number);
  if (numbers.length < 3 || !numbers.every(Number.isFinite)) return region;
  const sides = [numbers[2], numbers[3] ?? numbers[2]].map((side, axis) => Math.min(side, Math.floor(extent[axis])));
  const centre = sides.map((side, axis) => {
    const room = Math.floor((extent[axis] - side) / 2);
    return Math.min(Math.max(Math.round(numbers[axis] * across), -room), room);
  });
  return [...centre, ...new Set(sides)].join();
}
