// The guides, as the text of the key guides.features holds them. Package guide describes that text.
import { steeringFor } from "./steering.js";
import * as store from "./store.js";

/** @typedef {{kind: string, properties: Record<string, string>, parts: number[][][]}} Guide */

/**
 * @typedef {object} Kind
 * @property {string} label
 * @property {number} leastPoints
 * @property {boolean} [steers]
 * @property {boolean} [isBrush]
 * @property {boolean} [hasAmount]
 * @property {string} [property] the one that the list of guides shows
 * @property {string} [unit]
 */

/** @type {Record<string, Kind>} */
export const kinds = {
  peak: { label: "peak", leastPoints: 1, steers: true, property: "height", unit: "m high" },
  ridge: { label: "ridge", leastPoints: 2, steers: true, property: "height", unit: "m high" },
  river: { label: "river", leastPoints: 2, steers: true },
  lake: { label: "lake", leastPoints: 3, steers: true, property: "level", unit: "m high" },
  flat: { label: "pad", leastPoints: 3, property: "height", unit: "m high" },
  road: { label: "road", leastPoints: 2, property: "width", unit: "m wide" },
  raise: { label: "raise", leastPoints: 1, isBrush: true, hasAmount: true },
  lower: { label: "lower", leastPoints: 1, isBrush: true, hasAmount: true },
  smooth: { label: "smooth", leastPoints: 1, isBrush: true, hasAmount: true },
  forest: { label: "forest", leastPoints: 1, isBrush: true },
  clearing: { label: "clearing", leastPoints: 1, isBrush: true },
};

/** @param {string} kind */
export const isArea = (kind) => kinds[kind]?.leastPoints === 3;

/** @param {Guide} guide */
export const isRouted = ({ properties }) => properties.route === "true";

/** @type {{text: string, guides: Guide[]}} */
let lastRead = { text: "", guides: [] };

/** @returns {Guide[]} which must not be changed. Each ring is open: its first point is not repeated. */
export function readGuides() {
  const text = store.value("guides.features");
  if (text !== lastRead.text) lastRead = { text, guides: parsed(text) };
  return lastRead.guides;
}

/** @param {string} text */
function parsed(text) {
  return text.split(";").flatMap((line) => {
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
  const text = lines.join("; ") || "none";
  store.set({ "guides.features": text, ...steeringFor(text) }, drag);
}

/**
 * @param {number} index
 * @param {Partial<Guide>} changes
 * @param {string} [drag]
 */
export function changeGuide(index, changes, drag) {
  writeGuides(readGuides().map((guide, i) => (i === index ? { ...guide, ...changes } : guide)), drag);
}

/**
 * What the list of guides calls one, such as "road 2".
 * @param {number} index
 */
export function nameOf(index) {
  const all = readGuides();
  const { kind, properties } = all[index];
  const number = all.slice(0, index + 1).filter((other) => other.kind === kind).length;
  return `${kinds[kind].label} ${number} ${new URLSearchParams(`name=${properties.name ?? ""}`).get("name")}`.trim();
}

/**
 * Calls the guides in a message what their list does. The server counts them all together, as in a file.
 * @param {string} message
 */
export function withListedNames(message) {
  const named = (/** @type {string} */ words, /** @type {string} */ kind, /** @type {string} */ number) =>
    (readGuides()[Number(number) - 1]?.kind === kind ? nameOf(Number(number) - 1) : words);
  return message.replace(/the (\w+) \(feature (\d+)\)/g, named);
}

/** What became of the guides, in the world that is on the screen. */
export const works = {
  /** @type {import("./ground.js").Pair[][]} the ways that roads found */
  routes: [],
  /** @type {string[]} */
  warnings: [],
};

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
