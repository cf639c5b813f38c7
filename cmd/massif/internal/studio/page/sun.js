// The dial that moves the sun, and the choice of sky. The dial is the sky seen from above, turned as the camera is.
import { start } from "./api.js";
import { radians } from "./camera.js";
import { capitalized, clamp, find, followDrag } from "./dom.js";
import * as scene from "./scene.js";
import * as store from "./store.js";

const dial = find("#sun", SVGSVGElement);
const horizonRadius = 42; // in the dial's own units

const sun = () => scene.lights?.sunOf(store.value("light.sun"));

/**
 * @param {number} azimuth
 * @param {number} elevation
 * @param {string} [drag]
 */
function setSun(azimuth, elevation, drag) {
  store.set({ "light.sun": `${((Math.round(azimuth) % 360) + 360) % 360},${Math.round(clamp(elevation, 1, 90))}` }, drag);
}

/** @param {PointerEvent} event */
function follow(event) {
  const { left, top, width } = dial.getBoundingClientRect();
  const [x, y] = [event.clientX - left, event.clientY - top].map((pixels) => (100 * pixels) / width - 50);
  setSun(Math.atan2(x, -y) / radians + scene.camera.heading, 90 * (1 - Math.hypot(x, y) / horizonRadius), "sun");
}

/**
 * @param {string} selector
 * @param {number} azimuth
 * @param {number} elevation
 */
function place(selector, azimuth, elevation) {
  const [radius, angle] = [horizonRadius * (1 - elevation / 90), (azimuth - scene.camera.heading) * radians];
  find(selector, SVGElement).setAttribute("transform", `translate(${radius * Math.sin(angle)} ${-radius * Math.cos(angle)})`);
}

function show() {
  const [azimuth, elevation] = (sun() ?? [0, 90]).map(Math.round);
  place("#north", 0, 20);
  place("#sun-disc", azimuth, elevation);
  find("#sun-disc", SVGElement).setAttribute("opacity", sun() ? "1" : "0.2");
  dial.ariaValueNow = String((azimuth + 360) % 360);
  dial.ariaValueText = sun() ? `${dial.ariaValueNow}° from north, ${elevation}° high` : "no sun";
}

export function addSun() {
  scene.events.addEventListener("frame", show);
  dial.onpointerdown = (down) => {
    follow(down);
    followDrag(follow, store.endDrag);
  };
  dial.onkeydown = (event) => {
    const [turn, rise] = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, 4], ArrowDown: [0, -4] }[event.key] ?? [];
    const [azimuth, elevation] = sun() ?? [180, 40];
    if (turn !== undefined && rise !== undefined) setSun(azimuth + turn, elevation + rise);
  };
  const sky = find("#sky", HTMLSelectElement);
  const own = start.values[""]["light.sky"];
  const names = new Set([...start.skies, own]);
  sky.append(...[...names].map((name) => new Option(capitalized(name), name)));
  sky.onchange = () => store.set({ "light.sky": sky.value, "light.sun": "auto" });
  store.watch(() => (sky.value = store.value("light.sky")));
}
