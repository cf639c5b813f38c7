// The level: the key world.region as a box on the ground, how much of it can be walked, and its spawn.
import { ask, start } from "./api.js";
import { radians } from "./camera.js";
import { clamp, element, find, followDrag, makeSVG } from "./dom.js";
import { draped, groundProjector } from "./drape.js";
import { exportLevel } from "./export.js";
import { canvas } from "./gl.js";
import { showProblem } from "./messages.js";
import { showPart } from "./navigation.js";
import { camera, events, pick, pixelOf, whole } from "./scene.js";
import * as store from "./store.js";

/**
 * @typedef {import("./ground.js").Pair} Pair
 * @typedef {number[]} Box its centre's metres east and south, its width and its depth
 */

/** The metres along a side that a level takes unchanged, at a spacing of 1 m. */
const sides = [128, 256, 512, 1024, 2048, 4096];
const marks = find("#level-marks", SVGGElement);
const sideChoice = find("#level-side", HTMLSelectElement);

let isOpen = false;
/** @type {Box | undefined} while it is being dragged */
let dragged;
/** @type {Box | undefined} where the server has put a region that is auto, or in degrees */
let placed;
/** The share that the server has counted, and the edits that it holds for. */
let counted = { share: 0, of: "" };
let opensOnTheLevel = start.values[""]["world.region"] !== "none";
let asking = new AbortController();

const hasLevel = () => store.value("world.region") !== "none";
const editsOfGround = () => JSON.stringify(store.edits(), (key, value) => (/^(light|scape)\./.test(key) ? undefined : value));

/** @returns {Box | undefined} */
function inMetres() {
  const [x, z, width, depth = width] = store.value("world.region").split(",").map(Number);
  return [x, z, width, depth].every(Number.isFinite) ? [x, z, width, depth] : undefined;
}

const box = () => (hasLevel() ? (dragged ?? inMetres() ?? placed) : undefined);

export const needsPlacing = () => hasLevel() && !inMetres();
export const needsCounting = () => hasLevel() && isOpen;

/** @param {import("./api.js").Message} message */
export function takeLevel({ kind, data }) {
  if (kind === "place") placed = data.box;
  if (kind === "walkable") counted = { share: data, of: editsOfGround() };
  draw();
}

/**
 * The nearest box that lies within the world, on a lattice that keeps its place short to write.
 * @param {Box} wanted
 */
function fitted([x, z, width, depth]) {
  const step = clamp(2 ** Math.floor(Math.log2(width / 128)), 1, 16); // metres
  const extent = (whole.ground?.extent ?? [width, depth]).map(Math.floor);
  const size = [Math.min(width, extent[0]), Math.min(depth, extent[1])];
  const room = size.map((metres, axis) => Math.floor((extent[axis] - metres) / 2 / step));
  return [...[x, z].map((metres, axis) => step * clamp(Math.round(metres / step), -room[axis], room[axis]) + 0), ...size];
}

/** @param {Box} box */
const textOf = ([x, z, width, depth]) => String(width === depth ? [x, z, width] : [x, z, width, depth]);
const keep = (/** @type {Box} */ wanted) => store.set({ "world.region": textOf(fitted(wanted)) });
const sidesThatFit = () => sides.filter((side) => side <= Math.min(...(whole.ground?.extent ?? [0])));

/**
 * Guesses the share that is dry and under 30° from the whole world's cells. In the presets, that comes within about five points.
 * @param {import("./ground.js").Ground} ground
 * @param {Box} box
 */
function guessWalkable({ heights, depths, size, corner, cell }, [x, z, width, depth]) {
  const steepest = Math.tan(30 * radians);
  const cellOf = (/** @type {number} */ metres, /** @type {number} */ axis) =>
    clamp(Math.floor((metres - corner[axis]) / cell[axis]), 0, size[axis] - 2);
  let [walkable, all] = [0, 0];
  for (let row = cellOf(z - depth / 2, 1); row <= cellOf(z + depth / 2, 1); row++) {
    for (let i = row * size[0] + cellOf(x - width / 2, 0); i <= row * size[0] + cellOf(x + width / 2, 0); i++, all++) {
      const [across, against] = [heights[i + size[0] + 1] - heights[i], heights[i + 1] - heights[i + size[0]]];
      const slope = Math.hypot((across + against) / cell[0], (across - against) / cell[1]) / 2;
      if (slope < steepest && !(depths[i] > 0)) walkable++;
    }
  }
  return walkable / all;
}

/** @param {Box} [shown] */
function showOptions(shown) {
  element("#level-options").hidden = !isOpen;
  for (const control of element("#level-options").querySelectorAll("button, select")) {
    control.toggleAttribute("disabled", !shown && control.id !== "level-best");
  }
  const share = element("#level-walkable");
  if (!shown || !whole.ground) return void (share.textContent = "");
  const isCounted = !dragged && counted.of === editsOfGround();
  const percent = Math.round(100 * (isCounted ? counted.share : guessWalkable(whole.ground, shown)));
  share.textContent = `${isCounted ? "" : "About "}${percent}% walkable`;
  const own = shown[2] === shown[3] ? String(shown[2]) : `${shown[2]} × ${shown[3]}`;
  const choices = [...new Set([...sidesThatFit().map(String), own])];
  if (String(choices) !== String([...sideChoice.options].map(({ value }) => value))) {
    sideChoice.replaceChildren(...choices.map((side) => new Option(`${side} m`, side)));
  }
  sideChoice.value = own;
}

/** @param {Box} box @returns {Pair[]} clockwise from the north-west */
const cornersOf = ([x, z, width, depth]) =>
  [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([east, south]) => [x + (east * width) / 2, z + (south * depth) / 2]);

function draw() {
  const shown = whole.ground && box();
  if (shown && opensOnTheLevel) {
    opensOnTheLevel = false;
    showPart(shown);
  }
  if (isOpen || !element("#level-options").hidden) showOptions(shown);
  marks.classList.toggle("selected", isOpen);
  if (!shown || camera.standing) return marks.replaceChildren();
  const corners = cornersOf(shown);
  const handles = isOpen ? corners.map(groundProjector()) : [];
  marks.replaceChildren(
    makeSVG("path", { d: draped([...corners, corners[0]], shown[2] / 40) }),
    ...handles.flatMap((pixel, i) => (pixel ? [makeSVG("circle", { cx: pixel[0], cy: pixel[1], r: 5, "data-corner": i })] : [])),
  );
}

/**
 * A square of the nearest side that a level takes, from one corner towards a place.
 * @param {Pair} anchor
 * @param {Pair} place
 */
function squareFrom(anchor, place) {
  const reach = [place[0] - anchor[0], place[1] - anchor[1]];
  const misfit = (/** @type {number} */ side) => Math.abs(Math.log(side / (Math.hypot(...reach) / Math.SQRT2 || 1)));
  const side = sidesThatFit().reduce((best, other) => (misfit(other) < misfit(best) ? other : best), sides[0]);
  return [...anchor.map((metres, axis) => metres + (reach[axis] < 0 ? -side : side) / 2), side, side];
}

/**
 * A corner resizes the box, and the rest moves it.
 * @param {PointerEvent} down
 */
function drag(down) {
  const { corner } = /** @type {SVGElement} */ (down.target).dataset;
  const [before, from] = [box(), pick(...pixelOf(down))];
  if (!before || down.button !== 0) return;
  down.preventDefault();
  canvas.focus();
  followDrag((event) => {
    const to = pick(...pixelOf(event));
    if (to && corner) dragged = fitted(squareFrom(cornersOf(before)[(Number(corner) + 2) % 4], to));
    else if (to && from) dragged = fitted([before[0] + to[0] - from[0], before[1] + to[1] - from[1], before[2], before[3]]);
    draw();
  }, () => {
    const last = dragged;
    dragged = undefined;
    if (last) keep(last);
    draw();
  });
}

/** @param {Pair | undefined} place */
export function centreLevel(place) {
  const before = box();
  if (place && before) keep([...place, before[2], before[3]]);
}

/**
 * Asks the server one thing at a time about the level.
 * @param {string} route
 * @param {Record<string, string>} changes besides the user's
 * @param {(data: any) => void} take
 */
async function inquire(route, changes, take) {
  asking.abort();
  const { signal } = (asking = new AbortController());
  const edits = store.edits();
  element("#level-busy").hidden = false;
  try {
    for await (const { data } of ask(route, { ...edits, changes: { ...edits.changes, ...changes } }, signal)) take(data);
  } catch (error) {
    showProblem(error);
  }
  if (!signal.aborted) element("#level-busy").hidden = true;
}

/** A new level also brings its detail into the recipe, so that every view and every export has the same ground. */
function findBestPlace() {
  const before = box();
  inquire("place", before ? { "world.region": `auto,${fitted(before).slice(2)}` } : {}, ({ box, detail }) => {
    store.set({ "world.region": textOf(box), "detail.amount": String(detail) });
  });
}

function removeLevel() {
  const detail = store.value("detail.amount");
  store.set({ "world.region": "none", "detail.amount": detail === "1" ? start.values[store.edits().preset]["detail.amount"] : detail });
}

/** @param {boolean} opens */
export function openLevel(opens) {
  if (opens && !hasLevel()) findBestPlace();
  if (!opens) asking.abort();
  if (!opens) element("#level-busy").hidden = true;
  isOpen = opens;
  draw();
}

/**
 * @param {(place: Pair, facing: {heading: number, pitch: number}) => void} stand
 * @param {() => void} leave the tool
 */
export function addLevel(stand, leave) {
  events.addEventListener("frame", draw);
  marks.addEventListener("pointerdown", drag);
  sideChoice.onchange = () => {
    const [before, side] = [box(), Number(sideChoice.value)];
    if (before && side) keep([before[0], before[1], side, side]);
  };
  element("#level-best").onclick = findBestPlace;
  element("#level-zoom").onclick = () => showPart(box() ?? []);
  element("#level-spawn").onclick = () => inquire("spawn", {}, ({ place, heading, pitch }) => stand(place, { heading, pitch }));
  element("#level-remove").onclick = () => (removeLevel(), leave());
  element("#level-export").onclick = exportLevel;
}
