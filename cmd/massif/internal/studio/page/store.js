// The user's edits, with undo. They are kept in the browser, so a reload or a stopped server loses none.
import { start } from "./api.js";

/** @typedef {{preset: string, changes: Record<string, string>}} Edits */

const mostUndone = 200;
const storageKey = `massif studio ${start.identity}`;

/** @type {{now: Edits, past: Edits[], future: Edits[]}} */
const history = { now: { preset: "", changes: {} }, past: [], future: [] };
/** @type {(() => void)[]} */
const listeners = [];
let gesture = ""; // the drag that made the last change; its steps are undone together

/** Whether the edits come from an earlier visit, and not from a reload. */
export let restored = false;
try {
  const own = sessionStorage.getItem(storageKey); // another tab may have edited since
  const stored = JSON.parse(own ?? localStorage.getItem(storageKey) ?? "null");
  if (stored?.now.preset in start.values) Object.assign(history, stored);
  restored = !own && isEdited();
} catch {
  // Storage is switched off, or damaged.
}

function changed() {
  for (const past of [history.past, []]) {
    try {
      const text = JSON.stringify({ ...history, past });
      sessionStorage.setItem(storageKey, text);
      localStorage.setItem(storageKey, text);
      break;
    } catch {
      // Storage is full, so the next try leaves the past out.
    }
  }
  for (const listener of listeners) listener();
}

export const edits = () => history.now;
export const canUndo = () => history.past.length > 0;
export const canRedo = () => history.future.length > 0;

export function isEdited() {
  return history.now.preset !== "" || Object.keys(history.now.changes).length > 0;
}

/** @param {string} key */
export const value = (key) => history.now.changes[key] ?? start.values[history.now.preset][key];

/**
 * Calls a listener now, and after each change.
 * @param {() => void} listener
 */
export function watch(listener) {
  listeners.push(listener);
  listener();
}

/**
 * @param {Edits} next
 * @param {string} [drag] names a drag that is still going on
 */
export function replace(next, drag = "") {
  if (JSON.stringify(next) === JSON.stringify(history.now)) return;
  if (!drag || drag !== gesture) history.past = [...history.past, history.now].slice(-mostUndone);
  [history.now, history.future, gesture] = [next, [], drag];
  changed();
}

/**
 * @param {Record<string, string>} values
 * @param {string} [drag]
 */
export function set(values, drag) {
  const { preset } = history.now;
  const differing = Object.entries({ ...history.now.changes, ...values }).filter(([key, text]) => text !== start.values[preset][key]);
  replace({ preset, changes: Object.fromEntries(differing) }, drag);
}

export function endDrag() {
  gesture = "";
}

/**
 * @param {Edits[]} from
 * @param {Edits[]} to
 */
function step(from, to) {
  const next = from.pop();
  if (!next) return;
  to.push(history.now);
  [history.now, gesture] = [next, ""];
  changed();
}

export const undo = () => step(history.past, history.future);
export const redo = () => step(history.future, history.past);

/** The complete recipe as TOML. It is made here, so that it can be saved without the server. */
export function recipeText() {
  let text = `version = ${start.version}\n`;
  let table = "";
  for (const key of start.keys) {
    const [name, section] = key.name.split(".").reverse();
    if (section && section !== table) text += `\n[${(table = section)}]\n`;
    const plain = /^(-?(0|[1-9]\d{0,14})(\.\d+)?|true|false)$/.test(value(key.name)) && !key.takes.includes("text");
    text += `# ${key.doc}\n${name} = ${plain ? value(key.name) : JSON.stringify(value(key.name)).replaceAll("\x7f", "\\u007f")}\n`;
  }
  return text;
}
