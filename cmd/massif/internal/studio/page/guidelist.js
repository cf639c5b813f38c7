// The list of guides in the side panel, where each has its number and can be removed.
import { element, make } from "./dom.js";
import { drawing, kinds, readGuides, removeGuide, writeGuides } from "./guides.js";
import { events, redraw } from "./scene.js";
import * as store from "./store.js";

/**
 * @param {import("./guides.js").Guide} guide
 * @param {number} index
 * @param {import("./guides.js").Guide[]} all
 */
function row({ kind, properties }, index, all) {
  const { label, property, unit = "" } = kinds[kind];
  const number = all.slice(0, index + 1).filter((guide) => guide.kind === kind).length;
  const name = `${label} ${number} ${new URLSearchParams(`name=${properties.name ?? ""}`).get("name")}`.trim();
  const made = make("li", { className: `row ${kind}` }, make("label", { htmlFor: `guide-${index}` }, name));
  if (property) {
    const field = make("input", { id: `guide-${index}`, type: "number", step: "any", placeholder: kind === "road" ? "6" : "auto" });
    field.title = `Its ${property} in metres`;
    field.value = properties[property] ?? "";
    field.onchange = () => {
      const guides = readGuides();
      guides[index].properties[property] = field.value;
      writeGuides(guides);
    };
    made.append(field, make("small", {}, unit));
  }
  made.append(make("button", { type: "button", ariaLabel: `Remove ${name}`, title: "Remove", onclick: () => removeGuide(index) }, "×"));
  for (const event of ["focusin", "click"]) made.addEventListener(event, () => ((drawing.selected = index), redraw()));
  return made;
}

export function addGuideList() {
  const list = element("#guides");
  let shown = "";
  store.watch(() => {
    if (shown === store.value("guides.features")) return;
    shown = store.value("guides.features");
    const focused = list.contains(document.activeElement) && document.activeElement?.id;
    list.replaceChildren(...readGuides().map(row));
    element("#guides-section").hidden = shown === "none";
    if (focused) document.getElementById(focused)?.focus();
  });
  events.addEventListener("frame", () => {
    for (const [i, item] of [...list.children].entries()) item.classList.toggle("selected", i === drawing.selected);
  });
}
