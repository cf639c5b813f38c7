// The overlays of slope and contours: their switches and legends, and what shaders/measures.js needs to draw them.
import { element, find, make } from "./dom.js";
import { camera, events, finestAt, redraw, showMeasures } from "./scene.js";
import { slopeBands } from "./shaders/measures.js";

const slope = find("#show-slope", HTMLInputElement);
const contours = find("#show-contours", HTMLInputElement);

/** Metres, as 1, 2 or 5 times a power of ten, that set the lines on a middling slope some pixels apart. */
function interval() {
  const [pixels, least, underfoot] = [5, 1, 2]; // of height between lines; and metres
  const wanted = camera.standing ? underfoot : Math.max((pixels * camera.distance) / camera.focal, least);
  const power = 10 ** Math.floor(Math.log10(wanted));
  return power * ([5, 2].find((times) => times * power <= wanted) ?? 1);
}

function update() {
  showMeasures({ showsSlope: Number(slope.checked), contourInterval: contours.checked ? interval() : 0 });
  element("#slope-legend").hidden = !slope.checked;
  element("#contour-interval").textContent = contours.checked ? `every ${interval()} m` : "";
  const cell = Math.max(...(finestAt([camera.target[0], camera.target[2]])?.cell ?? [0]));
  element("#slope-cell").textContent = `Over ${Number(cell.toPrecision(2))} m of ground`;
}

export function addMeasures() {
  element("#slope-bands").append(...slopeBands.map(({ from, color }) => {
    const band = make("span", {}, make("b", {}, `${from}°`));
    band.style.borderColor = `rgb(${color})`;
    return band;
  }));
  slope.onchange = contours.onchange = redraw;
  events.addEventListener("frame", update);
}
