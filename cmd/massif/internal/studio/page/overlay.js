// Draws the guides over the terrain, and lets the user drag them.
import { find, followDrag, makeSVG } from "./dom.js";
import { canvas } from "./gl.js";
import { drawing, isArea, readGuides, writeGuides } from "./guides.js";
import { camera, events, heightAt, pick, pixelOf, redraw, whole } from "./scene.js";
import * as store from "./store.js";

/** @typedef {import("./ground.js").Pair} Pair */

const overlay = find("#overlay", SVGSVGElement);
const shown = find("#show-guides", HTMLInputElement);
const mostHandles = 200;

/**
 * @param {string} kind
 * @param {Pair[]} line
 * @param {boolean} selected
 * @param {Record<string, number>} names of the guide and its part, for a drag to find them by
 */
function shape(kind, line, selected, names) {
  const project = camera.projector();
  const pixelAt = (/** @type {Pair} */ place) => project([place[0], heightAt(place), place[1]]);
  const points = isArea(kind) && line.length > 0 ? [...line, line[0]] : line;
  let path = "";
  let command = "M";
  for (const [i, to] of points.entries()) {
    const from = points[Math.max(i - 1, 0)];
    const steps = Math.min(Math.ceil((120 * Math.hypot(to[0] - from[0], to[1] - from[1])) / (whole.ground?.side ?? 1)), 200) || 1;
    for (let step = 1; step <= steps; step++) {
      const pixel = pixelAt([from[0] + ((to[0] - from[0]) * step) / steps, from[1] + ((to[1] - from[1]) * step) / steps]);
      if (pixel) path += command + pixel.map((value) => value.toFixed(1)).join(",");
      command = pixel ? "L" : "M";
    }
  }
  const group = makeSVG("g", { class: selected ? `${kind} selected` : kind });
  group.append(makeSVG("path", { d: path }), makeSVG("path", { d: path, class: "grip", ...names }));
  for (const [i, place] of line.entries()) {
    const pixel = (selected || kind === "peak") && line.length <= mostHandles && pixelAt(place);
    if (pixel) group.append(makeSVG("circle", { cx: pixel[0], cy: pixel[1], r: kind === "peak" ? 7 : 4.5, ...names, "data-point": i }));
  }
  return group;
}

function draw() {
  const { ground } = whole;
  if (!ground) return;
  const guides = camera.standing || !shown.checked ? [] : readGuides();
  const shapes = guides.flatMap(({ kind, parts }, guide) =>
    parts.map((points, part) => {
      const line = points.map((point) => ground.fromMap(point));
      return shape(kind, line, guide === drawing.selected, { "data-guide": guide, "data-part": part });
    }));
  overlay.replaceChildren(...shapes, shape(drawing.kind, drawing.line, true, {}));
}

/**
 * A handle moves one point, and a line the whole guide.
 * @param {PointerEvent} down
 */
function drag(down) {
  const { guide, part, point } = /** @type {SVGElement} */ (down.target).dataset;
  if (!guide || down.button !== 0) return;
  down.preventDefault();
  canvas.focus();
  drawing.selected = Number(guide);
  redraw();
  const { ground } = whole; // the ground as it was, since the drag changes it
  const { parts } = readGuides()[drawing.selected];
  const placeOf = (/** @type {PointerEvent} */ event) => ground?.pick(camera.eye, camera.ray(...pixelOf(event)));
  const from = pick(...pixelOf(down));
  followDrag((event) => {
    const to = placeOf(event);
    if (!ground || !to || Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < 3) return;
    const guides = readGuides();
    guides[Number(guide)].parts = parts.map((points, i) => points.map((at, j) => {
      if (point) return i === Number(part) && j === Number(point) ? ground.toMap(to) : at;
      const [x, z] = ground.fromMap(at);
      return from ? ground.toMap(ground.held([x + to[0] - from[0], z + to[1] - from[1]])) : at;
    }));
    writeGuides(guides, "guide");
  }, store.endDrag);
}

export function addOverlay() {
  events.addEventListener("frame", draw);
  overlay.addEventListener("pointerdown", drag);
  shown.onchange = redraw;
}
