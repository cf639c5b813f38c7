// The list of guides in the side panel, where each has its number and can be removed. A brush's strokes share one row.
import { capitalized, element, make } from "./dom.js";
import { changeGuide, drawing, isRouted, kinds, nameOf, readGuides, removeGuide, withListedNames, works, writeGuides } from "./guides.js";
import { showNotice } from "./messages.js";
import { events, redraw } from "./scene.js";
import * as store from "./store.js";

/** @typedef {import("./guides.js").Guide} Guide */

/**
 * @param {string} name
 * @param {() => void} onclick
 */
const remover = (name, onclick) => make("button", { type: "button", ariaLabel: `Remove ${name}`, title: `Remove ${name}`, onclick }, "×");

/**
 * @param {Guide} guide
 * @param {number} index
 */
function row(guide, index) {
  const { kind, properties } = guide;
  const { property, unit = "" } = kinds[kind];
  const name = nameOf(index);
  const made = make("li", { className: `row ${kind}` }, make("label", { htmlFor: `guide-${index}` }, name));
  const set = (/** @type {Record<string, string>} */ values) => changeGuide(index, { properties: { ...properties, ...values } });
  made.dataset.guide = String(index);
  if (kind === "road") {
    const routed = make("input", { id: `route-${index}`, type: "checkbox", checked: isRouted(guide) });
    routed.onchange = () => set({ route: routed.checked ? "true" : "" });
    made.append(make("label", { className: "row switch", title: "It finds its own way between its points" }, routed, "Routed"));
  }
  if (property) {
    const field = make("input", { id: `guide-${index}`, type: "number", step: "any", placeholder: kind === "road" ? "6" : "auto" });
    field.title = `Its ${property} in metres`;
    field.value = properties[property] ?? "";
    field.onchange = () => set({ [property]: field.value });
    made.append(field, make("small", {}, unit));
  }
  made.append(remover(name, () => removeGuide(index)));
  for (const event of ["focusin", "click"]) {
    made.addEventListener(event, ({ target }) => {
      if (!(target instanceof HTMLButtonElement)) drawing.selected = index;
      redraw();
    });
  }
  return made;
}

/** @param {[string, Guide[]]} strokes with their kind */
function brushRow([kind, { length }]) {
  const name = length === 1 ? `1 ${kind} stroke` : `${length} ${kind} strokes`;
  const removeAll = () => {
    drawing.selected = -1;
    writeGuides(readGuides().filter((guide) => guide.kind !== kind));
  };
  return make("li", { className: `row ${kind}` }, make("label", {}, name), remover(name, removeAll));
}

function rows() {
  const all = readGuides();
  const strokes = Map.groupBy(all.filter(({ kind }) => kinds[kind].isBrush), ({ kind }) => kind);
  return [...all.flatMap((guide, i) => (kinds[guide.kind].isBrush ? [] : [row(guide, i)])), ...[...strokes].map(brushRow)];
}

/** @param {typeof works | null} made by the server; a draft has none */
export function takeWorks(made) {
  const fresh = made?.warnings.find((warning) => !works.warnings.includes(warning));
  Object.assign(works, made ?? { routes: [] });
  element("#warnings").replaceChildren(...works.warnings.map((warning) => make("li", {}, capitalized(withListedNames(warning)))));
  if (fresh) showNotice(capitalized(withListedNames(fresh)));
}

export function addGuideList() {
  const list = element("#guides");
  let shown = "";
  store.watch(() => {
    if (shown === store.value("guides.features")) return;
    shown = store.value("guides.features");
    const focused = list.contains(document.activeElement) && document.activeElement?.id;
    list.replaceChildren(...rows());
    element("#guides-section").hidden = shown === "none";
    element("label:has(#show-guides)").hidden = readGuides().every(({ kind }) => kinds[kind].isBrush);
    if (focused) document.getElementById(focused)?.focus();
  });
  events.addEventListener("frame", () => {
    for (const item of list.querySelectorAll("li")) item.classList.toggle("selected", item.dataset.guide === String(drawing.selected));
  });
}
