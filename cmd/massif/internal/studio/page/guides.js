// The guides, as the text of the key guides.features holds them. Package guide describes that text.
import * as store from "./store.js";

/** @typedef {{kind: string, properties: Record<string, string>, parts: number[][][]}} Guide */

/** @type {Record<string, {label: string, leastPoints: number, steers?: boolean, property?: string, unit?: string}>} */
export const kinds = {
  peak: { label: "peak", leastPoints: 1, steers: true, property: "height", unit: "m high" },
  ridge: { label: "ridge", leastPoints: 2, steers: true, property: "height", unit: "m high" },
  river: { label: "river", leastPoints: 2, steers: true },
  lake: { label: "lake", leastPoints: 3, steers: true, property: "level", unit: "m high" },
  flat: { label: "pad", leastPoints: 3, property: "height", unit: "m high" },
  road: { label: "road", leastPoints: 2, property: "width", unit: "m wide" },
};

/** @param {string} kind */
export const isArea = (kind) => kinds[kind]?.leastPoints === 3;

/** @returns {Guide[]} with each ring open: its first point is not repeated */
export function readGuides() {
  return store.value("guides.features").split(";").flatMap((line) => {
    const [kind, ...words] = line.trim().split(/\s+/);
    /** @type {Guide} */
    const guide = { kind, properties: {}, parts: [[]] };
    for (const word of words) {
      const [name, value] = word.split("=");
      if (word === "/") guide.parts.push([]);
      else if (value === undefined) guide.parts[guide.parts.length - 1].push(word.split(",").map(Number));
      else if (name !== "number") guide.properties[name] = value;
    }
    for (const part of guide.parts) if (isArea(kind) && String(part[0]) === String(part.at(-1))) part.pop();
    return Object.hasOwn(kinds, kind) && guide.parts.flat(2).every(Number.isFinite) ? [guide] : [];
  });
}

/**
 * @param {Guide[]} guides
 * @param {string} [drag]
 */
export function writeGuides(guides, drag) {
  const lines = guides.map(({ kind, properties, parts }) => {
    const settings = Object.entries(properties).filter(([, value]) => value !== "").map((pair) => pair.join("="));
    return [kind, ...settings, parts.map((part) => part.join(" ")).join(" / ")].join(" ");
  });
  const method = guides.some(({ kind }) => kinds[kind].steers) ? "evolve" : store.value("erosion.method");
  store.set({ "guides.features": lines.join("; ") || "none", "erosion.method": method }, drag);
}

/** Which guide is selected, and the line that is being drawn or was last cut. */
export const drawing = {
  selected: -1,
  kind: "",
  /** @type {import("./ground.js").Pair[]} */
  line: [],
};

/** @param {number} index */
export function removeGuide(index) {
  drawing.selected = -1;
  writeGuides(readGuides().filter((_, i) => i !== index));
}
