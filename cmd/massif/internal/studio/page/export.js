// The export dialog, and saving the recipe.
import { ask, isCancelled, start } from "./api.js";
import { bind } from "./controls.js";
import { capitalized, element, find, make } from "./dom.js";
import { describe } from "./messages.js";
import { camera } from "./scene.js";
import * as store from "./store.js";
import { cameraKeys } from "./viewpoint.js";

const dialog = find("#export-dialog", HTMLDialogElement);
const engine = find("#engine", HTMLSelectElement);
const format = find("#format", HTMLSelectElement);
const part = find("#part", HTMLSelectElement);
const command = find("#command", HTMLTextAreaElement);
const progress = find("#progress", HTMLProgressElement);
let working = new AbortController();
let hasChosen = false; // the user has picked a program or a file

/**
 * @param {string} href
 * @param {string} name
 */
const download = (href, name) => make("a", { href, download: name }).click();

/** @param {Record<string, string>} more values that take the place of the edits' own */
function saveRecipe(more) {
  const address = URL.createObjectURL(new Blob([store.recipeText(more)], { type: "application/toml" }));
  download(address, "terrain.toml");
  URL.revokeObjectURL(address);
}

/** @param {boolean} busy */
function showBusy(busy) {
  progress.hidden = !busy;
  element("#download").ariaDisabled = String(busy);
  element("#close-export").textContent = busy ? "Cancel" : "Close";
}

const isLevel = () => format.value === "level";
const hasBox = () => store.value("world.region") !== "none";
const isScape = () => document.body.classList.contains("scape");
const chosenEngine = () => start.engines[engine.selectedIndex];

/** The edits, with the part of the world that is chosen, and the screen's camera if the file has one. */
function request() {
  const { preset, changes } = store.edits();
  const leavesBox = hasBox() && !isLevel() && part.value === "whole";
  /** @type {Record<string, string>} */
  const whole = leavesBox ? { "world.region": "none", "world.spacing": "auto" } : {};
  const isView = ["preview", "blend"].includes(format.value);
  const hasCamera = isView || (format.value === "glb" && engine.value === "blender");
  const stands = isView && camera.standing;
  const view = hasCamera ? cameraKeys(leavesBox ? "none" : store.value("world.region"), stands) : {};
  return { preset, changes: { ...changes, ...whole, ...view }, engine: engine.value, format: format.value, stands };
}

/** Says what the chosen file will hold, and what to do with it. */
function explain() {
  element("#part-row").hidden = !hasBox() || isLevel();
  element("#size-row").hidden = isLevel();
  element("#about-samples").hidden = isLevel();
  element("#about-level").hidden = !isLevel();
  element("#level-place").textContent = hasBox()
    ? "It is the ground in the Level tool's box."
    : "It is 2 km wide, at a place that is good for walking. The Level tool shows that place, and moves it.";
  const steps = ["Download the zip, and unzip it into a new folder.", ...chosenEngine().steps.split(/(?<=\.)\n(?!Or )/)];
  const withCode = (/** @type {string} */ text) => text.split(/`([^`]+)`/).map((piece, i) => (i % 2 ? make("code", {}, piece) : piece));
  element("#steps").replaceChildren(...steps.map((step) => make("li", {}, ...withCode(step.replace(/^\d\. /, "")))));
}

/**
 * Runs one request at a time for the dialog.
 * @param {string} route
 * @param {(message: import("./api.js").Message) => void} take
 */
async function run(route, take) {
  working.abort();
  const { signal } = (working = new AbortController());
  element("#export-problem").textContent = element("#summary").textContent = "";
  showBusy(route === "export");
  progress.removeAttribute("value");
  try {
    for await (const message of ask(route, request(), signal)) take(message);
  } catch (error) {
    if (!isCancelled(error)) element("#export-problem").textContent = describe(error);
  }
  if (!signal.aborted) showBusy(false);
}

function showCommand() {
  explain();
  [command.value, element("#copy").textContent] = ["", "Copy command"];
  element("#needs-recipe").hidden = true;
  return run("command", ({ kind, data }) => {
    command.value = data;
    element("#needs-recipe").hidden = kind !== "command for the recipe";
  });
}

async function exportFile() {
  if (!progress.hidden) return;
  if (!command.value) await showCommand();
  await run("export", ({ kind, data }) => {
    if (kind === "progress") {
      const isBetweenStages = data.done >= 1; // a full bar would say that all is done
      if (isBetweenStages) progress.removeAttribute("value");
      else progress.value = data.done;
      element("#summary").textContent = isBetweenStages ? "Working…" : `Working on the ${data.stage}…`;
    } else {
      const [facts, ...importSettings] = data.summary.trim().split("\n\n");
      const unsaid = importSettings.filter((/** @type {string} */ text) => text !== chosenEngine().steps);
      element("#summary").textContent = [`Saved ${data.name} to your downloads.`, ...unsaid, facts].join("\n\n");
      download(`download/${data.name}`, data.name);
    }
  });
}

function listFormats() {
  const chosen = format.value;
  const suitable = start.formats.filter(({ name }) => name !== "usual" || chosenEngine().hasMaps);
  const offered = suitable.filter(({ group }) => (group === "Scape") === isScape());
  const groups = Map.groupBy(offered, ({ group }) => group);
  format.replaceChildren(...[...groups].map(([label, all]) => make("optgroup", { label }, ...all.map((f) => new Option(f.label, f.name)))));
  format.value = [chosen, chosenEngine().format].find((name) => offered.some((f) => f.name === name)) ?? offered[0].name;
}

function open() {
  listFormats();
  dialog.showModal();
  showCommand();
}

/** Opens the dialog on a level, for the engine that was chosen last. */
export function exportLevel() {
  if (engine.value === "none") engine.value = "godot";
  listFormats();
  format.value = "level";
  open();
}

export function addExport() {
  engine.append(...start.engines.map(({ name }) => new Option(name === "none" ? "Any program" : capitalized(name), name)));
  engine.value = store.value("output.engine");
  for (const choice of [engine, format]) choice.addEventListener("change", () => (hasChosen = true));
  engine.onchange = () => {
    listFormats();
    format.value = chosenEngine().format;
    showCommand();
  };
  format.onchange = part.onchange = showCommand;
  part.value = start.values[""]["world.region"] === "none" ? "whole" : "box";
  bind(find("#size", HTMLInputElement), "world.size");
  store.watch(() => dialog.open && showCommand());
  dialog.onclose = () => {
    if (!dialog.open) working.abort(); // behind a slow frame, the event can come after the dialog is opened again
  };
  dialog.onkeydown = (event) => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) {
      event.preventDefault(); // it would close the dialog
      element("#download").focus();
    }
  };
  element("#export").onclick = () => (hasBox() && !hasChosen && !isScape() ? exportLevel() : open());
  element("#download").onclick = exportFile;
  element("#copy").onclick = async () => {
    command.select();
    const copied = await navigator.clipboard.writeText(command.value).then(() => true, () => false);
    element("#copy").textContent = copied ? "Copied" : "Press Ctrl+C";
  };
  find("#save", HTMLButtonElement).disabled = !!store.unopened; // it would lack what the files gave
  element("#save").onclick = () => saveRecipe(cameraKeys(store.value("world.region")));
  element("#save-for-command").onclick = () => saveRecipe(request().changes);
}
