// Draws the guides and the roads' routes over the terrain, and lets the user drag them. Brush strokes have no outline.
import { find, followDrag, makeSVG } from "./dom.js";
import { draped, groundProjector } from "./drape.js";
import { canvas } from "./gl.js";
import { changeGuide, drawing, isArea, isRouted, kinds, readGuides, works } from "./guides.js";
import { camera, events, pick, pixelOf, redraw, whole } from "./scene.js";
import * as store from "./store.js";

/** @typedef {import("./ground.js").Pair} Pair */

const marks = find("#guide-marks", SVGGElement);
const shown = find("#show-guides", HTMLInputElement);
const mostHandles = 200;

/**
 * @param {string} kind or "waypoints" for those of a routed road
 * @param {Pair[]} line
 * @param {boolean} selected
 * @param {Record<string, number>} names of the guide and its part, for a drag to find them by
 */
function shape(kind, line, selected, names) {
  const pixelAt = groundProjector();
  const path = draped(isArea(kind) && line.length > 0 ? [...line, line[0]] : line);
  const group = makeSVG("g", { class: selected ? `${kind} selected` : kind });
  if (kind !== "waypoints") group.append(makeSVG("path", { d: path }), makeSVG("path", { d: path, class: "grip", ...names }));
  else if (selected) group.append(makeSVG("path", { d: path })); // the road itself runs elsewhere
  const hasHandles = (selected || kind === "peak" || kind === "waypoints") && line.length <= mostHandles;
  for (const [i, place] of hasHandles ? line.entries() : []) {
    const pixel = pixelAt(place);
    if (pixel) group.append(makeSVG("circle", { cx: pixel[0], cy: pixel[1], r: kind === "peak" ? 7 : 4.5, ...names, "data-point": i }));
  }
  return group;
}

function draw() {
  const { ground } = whole;
  if (!ground) return;
  const hides = camera.standing || !shown.checked;
  const routes = (hides ? [] : works.routes).map((line) => makeSVG("path", { d: draped(line), class: "route" }));
  const shapes = (hides ? [] : readGuides()).flatMap((guide, index) =>
    (kinds[guide.kind].isBrush ? [] : guide.parts).map((points, part) => {
      const line = points.map((point) => ground.fromMap(point));
      const kind = isRouted(guide) ? "waypoints" : guide.kind;
      return shape(kind, line, index === drawing.selected, { "data-guide": index, "data-part": part });
    }));
  marks.replaceChildren(...routes, ...shapes, shape(drawing.kind, drawing.line, true, {}));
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
    const moved = parts.map((points, i) => points.map((at, j) => {
      if (point) return i === Number(part) && j === Number(point) ? ground.toMap(to) : at;
      const [x, z] = ground.fromMap(at);
      return from ? ground.toMap(ground.held([x + to[0] - from[0], z + to[1] - from[1]])) : at;
    }));
    changeGuide(Number(guide), { parts: moved }, "guide");
  }, store.endDrag);
}

export function addOverlay() {
  events.addEventListener("frame", draw);
  marks.addEventListener("pointerdown", drag);
  shown.onchange = redraw;
}
