// The presets' pictures, the seed, and the sheet of seeds.
import { ask, pictureOf, start } from "./api.js";
import { bind } from "./controls.js";
import { element, find, make, showPicture } from "./dom.js";
import { showNotice, showProblem } from "./messages.js";
import * as store from "./store.js";

/**
 * @param {string} label
 * @param {HTMLImageElement} image
 * @param {() => void} onclick
 */
const tile = (label, image, onclick) => make("button", { type: "button", className: "tile", onclick }, image, make("span", {}, label));

/** @param {string} preset */
function choosePreset(preset) {
  const hadGuides = store.value("guides.features") !== "none";
  const stays = (/** @type {string} */ key) =>
    key === "world.seed" || key === "world.size" || key.startsWith("scape.") || (start.hasInput && /^(guides|input)\./.test(key));
  const kept = start.keys.filter(({ name, shown }) => shown && stays(name) && store.value(name) !== start.values[preset][name]);
  store.replace({ preset, changes: Object.fromEntries(kept.map(({ name }) => [name, store.value(name)])) });
  if (hadGuides && !start.hasInput) showNotice("A new landscape starts without your drawings.", { action: ["Undo", store.undo] });
}

/** @param {number} steps */
function seedAfter(steps) {
  const seed = store.value("world.seed");
  return String((/^-?\d+$/.test(seed) ? BigInt(seed) : 0n) + BigInt(steps));
}

export const nextSeed = () => store.set({ "world.seed": seedAfter(1) });

const seedsOnSheet = 9;
let drawingSheet = new AbortController();

/** @param {number} first how far after the present seed it starts */
async function showSheet(first) {
  const dialog = find("#seeds-dialog", HTMLDialogElement);
  drawingSheet.abort();
  const { signal } = (drawingSheet = new AbortController());
  const cells = Array.from({ length: seedsOnSheet }, (_, i) => ({ seed: seedAfter(first + i), image: make("img", { alt: "" }) }));
  const choose = (/** @type {string} */ seed) => () => (store.set({ "world.seed": seed }), dialog.close());
  for (const old of element("#sheet").querySelectorAll("img")) URL.revokeObjectURL(old.src);
  element("#sheet").replaceChildren(...cells.map(({ seed, image }) => tile(`seed ${seed}`, image, choose(seed))));
  element("#more-seeds").onclick = () => showSheet(first + seedsOnSheet);
  dialog.onclose = () => drawingSheet.abort();
  dialog.showModal();
  try {
    for (const { seed, image } of cells) {
      const { preset, changes } = store.edits();
      for await (const message of ask("picture", { preset, changes: { ...changes, "world.seed": seed } }, signal)) {
        showPicture(image, pictureOf(message));
      }
    }
  } catch (error) {
    showProblem(error);
  }
}

export function addPresets() {
  const canBeDrawnOn = (/** @type {string} */ name) => Number(start.values[name]["erosion.method"] === "evolve");
  for (const name of start.presets.toSorted((a, b) => canBeDrawnOn(b) - canBeDrawnOn(a))) {
    const button = tile(name, make("img", { src: `presets/${name}.jpg`, alt: "" }), () => choosePreset(name));
    store.watch(() => (button.ariaPressed = String(name === (store.edits().preset || start.preset))));
    element("#presets").append(button);
  }
  const more = element("#more-presets");
  more.onclick = () => {
    const all = element("#presets").classList.toggle("all");
    [more.ariaExpanded, more.textContent] = [String(all), all ? "Fewer landscapes" : "More landscapes"];
  };
  bind(find("#seed", HTMLInputElement), "world.seed");
  element("#next-seed").onclick = nextSeed;
  element("#browse-seeds").onclick = () => showSheet(0);
}
