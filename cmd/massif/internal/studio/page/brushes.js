// The brushes: their size and strength, the ring under the pointer, and the strokes that they add or erase.
import { clamp, element, find, followDrag, makeSVG } from "./dom.js";
import { draped, drapedRing } from "./drape.js";
import { canvas } from "./gl.js";
import { kinds, readGuides, writeGuides } from "./guides.js";
import { apart, offPiece, simplifiedTo, spaced } from "./lines.js";
import { camera, events, heightAt, pick, pixelOf, whole } from "./scene.js";

/** @typedef {import("./ground.js").Pair} Pair */

const size = find("#brush-size", HTMLInputElement); // the radius in metres, as a power of 2
const strength = find("#brush-strength", HTMLInputElement);
const erases = find("#brush-erases", HTMLInputElement);
const marks = find("#brush-marks", SVGGElement);

/** The kind of the chosen brush, or "". */
let brush = "";
/** @type {Pair | undefined} the pointer's pixel, while it is over the picture */
let pointer;
/** @type {Pair[]} */
let stroke = [];

const inTwoDigits = (/** @type {number} */ value) => Number(value.toPrecision(2));
const radius = () => inTwoDigits(2 ** size.valueAsNumber);

/** Metres for a brush that moves the ground. At full strength, a hill is about as steep as scree. */
function amount() {
  const mostRise = 0.8; // of the radius
  return brush === "smooth" ? strength.valueAsNumber : inTwoDigits(mostRise * strength.valueAsNumber * radius());
}

/** The place under the pointer or, for the keyboard, the one that Enter would take. */
const aimedAt = () => (pointer ? pick(...pointer) : pick(...camera.aim));

/** The parts of a guide, in metres. */
const linesOf = (/** @type {import("./guides.js").Guide} */ guide) =>
  guide.parts.map((part) => part.map((point) => whole.ground?.fromMap(point) ?? /** @type {Pair} */ ([0, 0])));

/** Rings close together along the stroke, which fill as one band. */
function band() {
  const [mostRings, corners] = [150, 16];
  return spaced(stroke, radius() / 2, mostRings).map((place) => drapedRing(place, radius(), corners)).join("");
}

/** Each stroke of the chosen brush, so that it can be found to erase. */
function earlierStrokes() {
  const lines = readGuides().filter(({ kind }) => kind === brush).flatMap(linesOf);
  return lines.map((line) => draped([line[0], ...line], Infinity)).join("");
}

function draw() {
  if (!brush) return marks.replaceChildren();
  const place = aimedAt();
  marks.setAttribute("class", erases.checked ? "erasing" : brush);
  marks.replaceChildren(
    makeSVG("path", { class: "earlier", d: erases.checked ? earlierStrokes() : "" }),
    makeSVG("path", { class: "band", d: band() }),
    makeSVG("path", { class: "ring", d: place ? drapedRing(place, radius(), 48) : "" }),
  );
}

function showSettings() {
  element("#brush-size + output").textContent = `${(2 * radius()).toLocaleString("en")} m`;
  element("#brush-strength + output").textContent = brush === "smooth" ? `${Math.round(100 * amount())}%` : `${amount()} m`;
  element("#brush-strength-row").hidden = !kinds[brush]?.hasAmount;
  draw();
}

/** Keeps the size unless the camera has come so near, or gone so far, that the ring would be of no use. */
function suitSizeToView() {
  const [least, usual, most] = [10, 24, 200]; // pixels
  const place = pick(...camera.aim) ?? /** @type {Pair} */ ([camera.target[0], camera.target[2]]);
  const [x, y, z] = camera.eye;
  const standingReach = 100; // metres; whoever stands works on ground much further off than their feet
  const metresAPixel = (camera.standing ? standingReach : Math.hypot(place[0] - x, heightAt(place) - y, place[1] - z)) / camera.focal;
  size.max = String(Math.max(Math.floor(Math.log2((whole.ground?.side ?? 0) / 8)), Number(size.min) + 1));
  const pixels = radius() / metresAPixel;
  if (pixels < least || pixels > most) size.valueAsNumber = Math.log2(usual * metresAPixel || 1);
}

/** @param {string} name of any tool */
export function chooseBrush(name) {
  brush = kinds[name]?.isBrush ? name : "";
  stroke = [];
  erases.checked = false;
  element("#brush-options").hidden = !brush;
  if (brush) suitSizeToView();
  showSettings();
}

/** Removes the strokes of the chosen brush whose lines pass through the ring, anywhere along a drag. */
function erase(/** @type {Pair[]} */ dragged) {
  const mostPlaces = 500;
  const [places, reach] = [spaced(dragged, radius(), mostPlaces), radius()];
  const isMet = (/** @type {Pair[]} */ line) =>
    line.some((to, i) => places.some((place) => offPiece(place, line[Math.max(i - 1, 0)], to) <= reach));
  writeGuides(readGuides().filter((guide) => guide.kind !== brush || !linesOf(guide).some(isMet)));
}

function finish() {
  const mostPoints = 32;
  const [tolerance, rounding] = [radius() / 6, radius() / 10]; // metres, neither of which shows
  const [{ ground }, dragged] = [whole, stroke];
  stroke = [];
  if (!ground || !brush || dragged.length === 0) return;
  if (erases.checked) return erase(dragged);
  const isDab = dragged.every((place) => apart(place, dragged[0]) < tolerance);
  const line = isDab ? [dragged[0]] : simplifiedTo(dragged, tolerance, mostPoints);
  /** @type {Record<string, string>} */
  const properties = { radius: String(radius()), amount: kinds[brush].hasAmount ? String(amount()) : "" };
  writeGuides([...readGuides(), { kind: brush, properties, parts: [line.map((place) => ground.toMap(place, rounding))] }]);
}

/** @param {PointerEvent} event */
function extend(event) {
  pointer = pixelOf(event);
  const place = pick(...pointer);
  if (place) stroke.push(place);
  draw();
}

/** @param {PointerEvent} down */
export function dragBrush(down) {
  const held = brush;
  extend(down);
  followDrag((event) => brush === held && extend(event), () => (finish(), draw()));
}

/** One touch of the brush, where its ring is. */
export function dab() {
  const place = aimedAt();
  stroke = place ? [place] : [];
  finish();
}

/**
 * Reports whether the key was one of the brushes'.
 * @param {string} key
 */
export function adjustBrush(key) {
  const [sizeStep, strengthStep] = [0.25, 0.1];
  const [slider, change] = /** @type {Record<string, [HTMLInputElement, number]>} */ ({
    "[": [size, -sizeStep], "]": [size, sizeStep], "{": [strength, -strengthStep], "}": [strength, strengthStep],
  })[key] ?? [];
  if (!brush || !slider) return false;
  slider.valueAsNumber = clamp(slider.valueAsNumber + change, Number(slider.min), Number(slider.max));
  showSettings();
  return true;
}

export function addBrushes() {
  size.oninput = strength.oninput = erases.onchange = showSettings;
  events.addEventListener("frame", draw);
  canvas.addEventListener("pointermove", (event) => {
    pointer = pixelOf(event);
    if (brush && stroke.length === 0) draw();
  });
  canvas.addEventListener("pointerleave", () => ((pointer = undefined), draw()));
}
