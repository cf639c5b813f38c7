// Puts the page together.
import { start } from "./api.js";
import { addControls } from "./controls.js";
import { element, find, isTyping } from "./dom.js";
import { addExport } from "./export.js";
import { addFileList } from "./filelist.js";
import { addGuideList } from "./guidelist.js";
import { goLive, update } from "./live.js";
import { addMeasures } from "./measures.js";
import { showNotice } from "./messages.js";
import { addNavigation } from "./navigation.js";
import { addOpen } from "./open.js";
import { addOverlay } from "./overlay.js";
import { addPresets, nextSeed } from "./presets.js";
import { addSteering } from "./steering.js";
import * as store from "./store.js";
import { addSun } from "./sun.js";
import { addTools } from "./tools.js";
import { addViewpoint } from "./viewpoint.js";

const startOver = () => store.replace({ preset: "", changes: {} });

function addHistory() {
  for (const [selector, action, possible] of /** @type {const} */ ([
    ["#undo", store.undo, store.canUndo], ["#redo", store.redo, store.canRedo], ["#reset", startOver, store.isEdited],
  ])) {
    element(selector).onclick = action;
    store.watch(() => (find(selector, HTMLButtonElement).disabled = !possible()));
  }
  addEventListener("keydown", (event) => {
    const [key, command] = [event.key.toLowerCase(), event.ctrlKey || event.metaKey];
    if (isTyping(event)) return;
    if (command && key === "z") (event.shiftKey ? store.redo : store.undo)();
    else if (command && key === "y") store.redo();
    else if (!command && key === "n") nextSeed();
    else return;
    event.preventDefault();
  });
}

function addTabs() {
  const tabs = [element("#terrain-tab"), element("#scape-tab")];
  for (const tab of tabs) {
    tab.onclick = () => {
      for (const other of tabs) other.ariaSelected = String(other === tab);
      document.body.classList.toggle("scape", tab === tabs[1]);
      update();
    };
  }
}

if (start.hasInput || !start.preset) {
  element("#title").textContent = start.title;
  document.title = `${start.title} · massif studio`;
}
addHistory();
addTabs();
addPresets();
addControls();
addGuideList();
addNavigation();
addOverlay();
addTools();
addMeasures();
addSun();
addExport();
addViewpoint();
addSteering();
addFileList();
addOpen();
goLive();
if (store.restored && !store.unopened) showNotice("Your edits from last time are back.", { action: ["Start over", startOver] });
