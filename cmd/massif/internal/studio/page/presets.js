// The presets' pictures, the seed, and the sheet of seeds.
import { ask, pictureOf, start } from "./api.js";
import { bind } from "./controls.js";
import { element, find, make, showPicture } from "./dom.js";
import { showNotice, showProblem } from "./messages.js";
import { rescaledGuides, rescaledRegion } from "./rescale.js";
import { regrown, steers } from "./steering.js";
import * as store from "./store.js";

/**
 * @param {string} label
 * @param {HTMLImageElement} image
 * @param {() => void} onclick
 */
const tile = (label, image, onclick) => make("button", { type: "button", className: "tile", onclick }, image, make("span", {}, label));

/**
 * The guides and the level's box, as they lie on a preset's world of noise.
 * @param {string} preset
 */
function drawingsFor(preset) {
  const [across, up] = ["world.extent", "world.height"].map((key) => {
    const factor = parseFloat(start.values[preset][key]) / parseFloat(store.value(key));
    return factor > 0 && Number.isFinite(factor) ? factor : 1; // the user may have typed anything
  });
  const [east = 0, south = 0] = store.value("world.origin").split(",").map((metres) => Number(metres) || 0);
  const [columns, rows = columns] = store.value("world.size").split("x").map(Number);
  const width = parseFloat(start.values[preset]["world.extent"]);
  return {
    "guides.features": rescaledGuides(store.value("guides.features"), { across, up, origin: [east, -south] }),
    "world.region": rescaledRegion(store.value("world.region"), across, [width, (width * (rows - 1)) / (columns - 1) || width]),
  };
}

/** @param {string} preset */
function choosePreset(preset) {
  // An elevation file keeps its ground, and takes only the look.
  const staying = start.hasInput ? /^(scape|guides|input|world|detail)\./ : /^(scape\.|world\.(seed|size|spacing)$|detail\.amount$)/;
  const kept = start.keys.filter(({ name, shown }) => shown && staying.test(name)).map(({ name }) => [name, store.value(name)]);
  /** @type {Record<string, string>} */
  const values = { ...Object.fromEntries(kept), ...(start.hasInput ? {} : drawingsFor(preset)) };
  const guides = values["guides.features"];
  const steering = steers(guides) ? start.steering[preset] : {};
  const wasScaled = guides !== store.value("guides.features");
  const changes = Object.entries({ ...values, ...steering }).filter(([key, value]) => value !== start.values[preset][key]);
  store.replace({ ...store.edits(), preset, changes: Object.fromEntries(changes) });
  const size = `${parseFloat(store.value("world.extent")) / 1000} km wide and ${store.value("world.height")} m high`;
  const said = [wasScaled && `Your drawings came along, scaled to a world ${size}.`, "erosion.method" in steering && regrown];
  if (said.some(Boolean)) showNotice(said.filter(Boolean).join(" "), { action: ["Undo", store.undo] });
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
