// The toolbar: what a click or a drag on the terrain does.
import { ask, pictureOf, start } from "./api.js";
import { addBrushes, adjustBrush, chooseBrush, dab, dragBrush } from "./brushes.js";
import { element, find, followDrag, isTyping, showPicture } from "./dom.js";
import { canvas } from "./gl.js";
import { drawing, isArea, kinds, readGuides, removeGuide, writeGuides } from "./guides.js";
import { addLevel, centreLevel, openLevel } from "./level.js";
import { apart, outline, simplified, simplifiedTo } from "./lines.js";
import { showProblem } from "./messages.js";
import { dragCamera, showWhole, standAt, stepBack } from "./navigation.js";
import { camera, events, heightAt, pick, pixelOf, redraw, showExtent, whole } from "./scene.js";
import * as store from "./store.js";

/** @typedef {import("./ground.js").Pair} Pair */

const byPoints = "or click its points and press Enter.";
const brushKeys = "[ and ] change the size · Right-drag turns the view";
/** @type {Record<string, string>} */
const hints = {
  look: "Drag to orbit · Right-drag or Shift-drag to pan · Scroll to zoom",
  standing: "Drag to look around · Scroll or W, A, S, D to walk · Esc to step back",
  stand: "Click where you want to stand.",
  peak: "Click where the summit should be.",
  ridge: `Drag along the ridge, ${byPoints}`,
  river: `Drag from the source to the mouth, ${byPoints}`,
  lake: `Drag a loop around the lake, ${byPoints}`,
  flat: `Drag a loop around the level ground, ${byPoints}`,
  road: "Drag from start to end, or click places on its way and press Enter. It climbs at most 12%.",
  raise: `Drag to raise the ground · ${brushKeys}`,
  lower: `Drag to lower the ground · ${brushKeys}`,
  smooth: `Drag to smooth the ground · ${brushKeys}`,
  forest: `Drag to plant forest · ${brushKeys}`,
  clearing: `Drag to clear the trees · ${brushKeys}`,
  level: "The box is what you export. Drag it or a corner, or click where it should be.",
  section: "Drag a line to see the heights along it.",
};
const buttons = [...element("#tools").querySelectorAll("button")];
const routes = find("#road-routes", HTMLInputElement);
let tool = "look";

/** @param {string} name */
function choose(name) {
  if (name !== "look" || drawing.kind !== "section") closeLine();
  if (name !== "look") drawing.selected = -1;
  tool = name;
  const standsIdle = name === "look" && camera.standing;
  for (const button of buttons) button.ariaPressed = String(button.dataset.tool === (standsIdle ? "stand" : name));
  canvas.classList.toggle("drawing", name !== "look");
  showExtent(name !== "look" && !camera.standing);
  element("#hint").textContent = hints[standsIdle ? "standing" : name];
  element("#road-options").hidden = name !== "road";
  chooseBrush(name);
  openLevel(name === "level");
  events.dispatchEvent(new Event("tool"));
}

/** @type {typeof standAt} */
function stand(place, facing) {
  standAt(place, facing);
  choose("look");
  canvas.focus();
}

function closeLine() {
  Object.assign(drawing, { kind: "", line: [] });
  element("#section").hidden = true;
  redraw();
}

let cutting = new AbortController();

/** Shows the section along the line, if there is one. */
export async function cutSection() {
  if (drawing.kind !== "section" || tool === "section") return;
  cutting.abort();
  const { signal } = (cutting = new AbortController());
  const [from, to] = drawing.line.map((place) => whole.ground?.held(place));
  try {
    for await (const message of ask("section", { ...store.edits(), from, to }, signal)) {
      showPicture(find("#section img", HTMLImageElement), pictureOf(message));
      element("#section").hidden = drawing.kind !== "section";
    }
  } catch (error) {
    showProblem(error);
  }
}

function finish() {
  const { ground } = whole;
  let { line } = drawing;
  if (!ground || line.length < (tool === "peak" ? 1 : 2)) return;
  if (tool === "section") {
    choose("look");
    return void cutSection();
  }
  if (isArea(tool)) line = outline(line).map((place) => ground.held(place));
  /** @type {Record<string, string>} */
  const properties = {};
  if (tool === "road" && routes.checked) properties.route = "true";
  if (tool === "peak") {
    const relief = parseFloat(store.value("world.height"));
    properties.height = String(Math.round(Math.min(Math.max(heightAt(line[0]) + 0.35 * relief, 0.95 * relief), 1.15 * relief)));
  }
  const guides = [...readGuides(), { kind: tool, properties, parts: [line.map((place) => ground.toMap(place))] }];
  drawing.selected = guides.length - 1;
  choose("look");
  const moving = properties.route ? "Drag its points to move it" : "Drag it or its points to move it";
  element("#hint").textContent = `${moving} · Delete removes it · Drag elsewhere to orbit`;
  writeGuides(guides);
}

/** @param {Pair | undefined} place */
function addPoint(place) {
  if (!place) return;
  if (tool === "stand") return stand(place);
  if (tool === "level") return centreLevel(place);
  if (String(place) === String(drawing.line.at(-1))) return finish(); // a double click
  Object.assign(drawing, { kind: tool, line: [...drawing.line, place] });
  if (tool === "peak" || (tool === "section" && drawing.line.length === 2)) finish();
  redraw();
}

const metresAPixel = () => camera.distance / camera.focal + 1e-3;

/**
 * A routed road keeps only the ends of a drag and its widest bends, since each point binds it.
 * @param {Pair[]} line
 */
function waypoints(line) {
  const most = 5;
  const leastBend = 0.2; // of the way to its farthest point
  return simplifiedTo(line, Math.max(metresAPixel(), ...line.map((place) => leastBend * apart(line[0], place))), most);
}

/**
 * @param {PointerEvent} down
 * @param {PointerEvent} later
 */
function isDrag(down, later) {
  const leastPixels = 8;
  return apart(pixelOf(down), pixelOf(later)) > leastPixels;
}

/**
 * A click moves the level's box, and a drag orbits.
 * @param {PointerEvent} down
 */
function pressBesideLevel(down) {
  let dragged = false;
  dragCamera(down, 0);
  followDrag((event) => (dragged ||= isDrag(down, event)), () => dragged || addPoint(pick(...pixelOf(down))));
}

/** @param {PointerEvent} down */
function onPress(down) {
  const rightButton = 2;
  if (tool === "look" || down.button !== 0 || down.shiftKey) {
    drawing.selected = -1;
    redraw();
    return dragCamera(down, tool === "look" ? 0 : rightButton);
  }
  if (kinds[tool]?.isBrush) return dragBrush(down);
  if (tool === "level") return pressBesideLevel(down);
  let dragged = false;
  addPoint(pick(...pixelOf(down)));
  followDrag((event) => {
    const place = pick(...pixelOf(event));
    dragged ||= isDrag(down, event);
    if (!dragged || !place || tool === "look") return;
    Object.assign(drawing, { kind: tool, line: [...drawing.line.slice(0, tool === "section" ? 1 : undefined), place] });
    redraw();
  }, () => {
    if (!dragged || tool === "look") return;
    drawing.line = tool === "road" && routes.checked ? waypoints(drawing.line) : simplified(drawing.line, 2 * metresAPixel());
    finish();
  });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (isTyping(event) || event.metaKey || canvas.clientWidth === 0) return;
  if (adjustBrush(event.key) || event.ctrlKey || event.altKey) return; // on many keyboards, a bracket needs Alt
  if (event.key === "Escape") {
    if (tool === "look") stepBack();
    closeLine();
    choose("look");
  } else if (event.key === "Home" && event.target === canvas) element("#home").click();
  else if (event.key === "Enter" && event.target === canvas && tool !== "look") {
    // After clicks it ends the line. From the keyboard alone it adds the middle of the picture, and a second press ends the line.
    if (kinds[tool]?.isBrush) dab();
    else if (canvas.matches(":hover") && drawing.line.length > 1) finish();
    else addPoint(pick(...camera.aim));
  } else if (["Delete", "Backspace"].includes(event.key) && drawing.selected >= 0) removeGuide(drawing.selected);
  else buttons.find((button) => button.ariaKeyShortcuts === event.key.toUpperCase())?.click();
}

export function addTools() {
  for (const button of buttons) {
    const name = button.dataset.tool ?? "";
    if (start.hasInput && kinds[name]?.steers) Object.assign(button, { disabled: true, title: "An elevation file has its own." });
    button.onclick = () => {
      const staysStanding = kinds[name]?.isBrush || (name === "stand" && kinds[tool]?.isBrush);
      if (!staysStanding) stepBack();
      choose(name === "stand" && camera.standing ? "look" : name);
      canvas.focus();
    };
  }
  element("#home").onclick = () => (showWhole(), choose("look"));
  element("#section button").onclick = closeLine;
  addBrushes();
  addLevel(stand, () => choose("look"));
  canvas.addEventListener("pointerdown", onPress);
  addEventListener("keydown", onKey);
  choose("look");
}
