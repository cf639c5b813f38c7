// Builds a control for each key, from the server's table of keys.
import { start } from "./api.js";
import { element, find, make } from "./dom.js";
import * as store from "./store.js";

/** @typedef {import("./api.js").Key} Key */

/** @param {string} name */
const keyNamed = (name) => /** @type {Key} */ (start.keys.find((key) => key.name === name));

/** @param {string} key */
function problemPlace(key) {
  const place = make("p", { className: "problem", role: "alert" });
  place.dataset.problem = key;
  return place;
}

/**
 * Ties a field to a key. A change elsewhere does not disturb what is being typed.
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {string} key
 */
export function bind(field, key) {
  /** @type {string | undefined} */
  let shown;
  field.addEventListener("change", () => store.set({ [key]: field.value }));
  store.watch(() => {
    if (shown !== store.value(key)) field.value = shown = store.value(key);
  });
}

/** @param {import("./api.js").Slider} row */
function slider({ key, label, least, most, step, unit, off, needs }) {
  const range = make("input", { type: "range", id: `slider-${key}`, min: String(least), max: String(most), step: String(step) });
  const field = make("input", { id: `value-${key}`, ariaLabel: `${label}, exactly`, autocomplete: "off", spellcheck: false });
  const title = `${keyNamed(key).doc} (${key})`;
  const made = make("div", { className: "slider", title }, make("label", { htmlFor: range.id }, label), range, field, problemPlace(key));
  range.oninput = () => store.set({ [key]: off && range.valueAsNumber === least ? off : range.value + unit }, key);
  range.onchange = store.endDrag;
  bind(field, key);
  store.watch(() => {
    const number = keyNamed(key).words.includes(store.value(key)) ? least : parseFloat(store.value(key));
    if (!Number.isNaN(number)) range.valueAsNumber = number;
    const evolved = store.value("erosion.method") === "evolve";
    /** @type {Record<string, boolean>} */
    const met = { "": true, evolve: evolved, noise: !start.hasInput, talus: !start.hasInput && !evolved };
    made.hidden = !met[needs];
  });
  return made;
}

/** @param {Key} key */
function fieldFor({ name, takes, words }) {
  if (takes === "true or false") {
    const box = make("input", { type: "checkbox", onchange: () => store.set({ [name]: String(box.checked) }) });
    store.watch(() => (box.checked = store.value(name) === "true"));
    return box;
  }
  const onlyWords = words.length > 2 || (words.length > 0 && takes.split(/,? or |, /).every((word) => words.includes(word)));
  const isColor = takes.startsWith("an sRGB colour");
  const field = onlyWords
    ? make("select", {}, ...words.map((word) => new Option(word)))
    : make("input", { type: isColor ? "color" : "text", autocomplete: "off", spellcheck: false, title: `It takes ${takes}.` });
  if (isColor) field.addEventListener("input", () => store.set({ [name]: field.value }, name));
  if (isColor) field.addEventListener("change", store.endDrag);
  if (field instanceof HTMLSelectElement) {
    const own = make("option"); // a value that is none of the words, such as a palette from the command line
    store.watch(() => (words.includes(store.value(name)) ? own.remove() : field.append(Object.assign(own, { text: store.value(name) }))));
  }
  bind(field, name);
  return field;
}

/** @param {Key} key */
function setting(key) {
  const field = Object.assign(fieldFor(key), { id: `key-${key.name}` });
  const label = make("label", { htmlFor: field.id, title: key.name }, key.name.replace(/.*\./, "").replaceAll("_", " "));
  const suggestions = make("datalist", { id: `words-${key.name}` }, ...key.words.map((word) => new Option(word)));
  if (field.type === "text" && key.words.length > 0) field.setAttribute("list", suggestions.id);
  const made = make("div", { className: "setting" }, label, field, suggestions, make("small", {}, key.doc), problemPlace(key.name));
  if (field instanceof HTMLSelectElement && key.takes.includes("such as")) {
    const own = make("input", { ariaLabel: `Your own ${label.textContent}`, title: `It takes ${key.takes}.`, spellcheck: false });
    bind(own, key.name);
    field.after(make("span", {}, "or your own"), own);
  }
  made.dataset.search = `${key.name} ${label.textContent} ${key.doc} ${key.takes}`.toLowerCase().replaceAll("colour", "color");
  return made;
}

/** @param {Key} key */
function scapeControl(key) {
  const label = key.name.replace(/.*\./, "").replace(/^./, (first) => first.toUpperCase());
  const [, least, most] = key.takes.match(/^a number from (0) to (1|0\.\d+)(, or auto)?$/) ?? [];
  if (!most) return setting(key);
  return slider({ key: key.name, label, least: Number(least), most: Number(most), step: 0.01, unit: "", off: "", needs: "" });
}

function search() {
  const words = find("#search", HTMLInputElement).value.toLowerCase().replaceAll("colour", "color").split(/\s+/);
  for (const group of element("#keys").children) {
    const rows = [...group.querySelectorAll("div")];
    for (const row of rows) row.hidden = !words.every((word) => row.dataset.search?.includes(word));
    group.toggleAttribute("hidden", rows.every((row) => row.hidden));
  }
  element("#no-match").hidden = !!element("#keys").querySelector(".setting:not([hidden])");
}

export function addControls() {
  element("#sliders").append(...start.sliders.map(slider));
  const sections = Map.groupBy(start.keys.filter((key) => key.shown), (key) => key.name.split(".")[0]);
  const scapeKeys = sections.get("scape") ?? [];
  const leading = ["scape.palette", "scape.method", "scape.ridges"].map(keyNamed);
  const controls = [...new Set([...leading, ...scapeKeys])].map(scapeControl);
  const sliders = controls.filter((control) => control.className === "slider");
  element("#scape-controls").append(...new Set([...controls.slice(0, leading.length), ...sliders, ...controls]));
  for (const key of sections.get("palette") ?? []) {
    element("#colors").append(make("label", {}, fieldFor(key), key.name.replace("palette.", "").replace("_", " ")));
  }
  sections.delete("scape");
  for (const [name, keys] of sections) element("#keys").append(make("div", {}, make("h3", {}, name), ...keys.map(setting)));
  element("#search").oninput = search;
}
