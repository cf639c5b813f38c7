// The side panel's list of the files that are open, and of the drawings that wait for another ground.
import { start } from "./api.js";
import { element, make } from "./dom.js";
import { closeFiles } from "./open.js";
import * as store from "./store.js";

/**
 * @param {string} role
 * @param {string} label
 * @param {string[]} names
 */
function row(role, label, names) {
  const listed = names.join(", ");
  const close = make("button", { type: "button", ariaLabel: `Close ${listed}`, title: "Close" }, "×");
  close.onclick = () => closeFiles(role, listed);
  const made = make("li", { className: "row" }, make("span", { title: listed }, listed), make("small", {}, label), close);
  return names.length > 0 ? [made] : [];
}

/** Such as "1 peak, 2 roads". */
function countAside() {
  const kinds = Object.values(store.edits().aside ?? {}).flatMap((text) => text.split(";")).map((line) => line.trim().split(" ")[0]);
  return [...Map.groupBy(kinds, (kind) => (kind === "flat" ? "pad" : /^(raise|lower|smooth)$/.test(kind) ? "stroke" : kind))]
    .map(([kind, { length }]) => `${length} ${kind}${length > 1 ? "s" : ""}`).join(", ");
}

export function addFileList() {
  const { recipe, inputs = [], drapes = [] } = start.files ?? {};
  const ground = recipe ? [recipe, ...inputs] : inputs;
  element("#files").append(...row("elevation", recipe ? "recipe" : "elevation", ground), ...row("photograph", "photograph", drapes));
  element("#discard").onclick = () => store.replace({ ...store.edits(), aside: undefined });
  store.watch(() => {
    const aside = countAside();
    element("#aside").hidden = !aside;
    element("#aside-count").textContent = `Kept aside: ${aside}.`;
    element("#files-section").hidden = !aside && !start.files;
  });
}
