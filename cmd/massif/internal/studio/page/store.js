// The user's edits, with undo. They are kept in the browser, so a reload or a stopped server loses none.
import { ask, Problem, start } from "./api.js";

/**
 * @typedef {object} Edits
 * @property {string} preset
 * @property {Record<string, string>} changes
 * @property {import("./api.js").Files} [files] the uploads that they rest on
 * @property {Record<string, string>} [aside] guides that the present ground cannot take
 */

const mostUndone = 200;
const storageKey = `massif studio ${start.identity}`;

/** @type {{now: Edits, past: Edits[], future: Edits[]}} */
const history = { now: { preset: "", changes: {} }, past: [], future: [] };
/** @type {(() => void)[]} */
const listeners = [];
/** @type {(() => void)[]} */
const farewells = [];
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

/** @type {Problem | undefined} why the files that the edits rest on are not open, as after a restart */
export let unopened;
start.files = history.now.files;
try {
  if (start.files) for await (const { data } of ask("start", {})) Object.assign(start, data);
} catch (error) {
  if (!(error instanceof Problem)) throw error;
  unopened = error;
}

/** Reports whether this tab will have the edits after a reload. */
function keep() {
  const someSteps = 10;
  const mostCharacters = 2e6; // that a browser stores; with many strokes, even trying more would hold each one up
  const fitting = Math.ceil(mostCharacters / JSON.stringify(history.now).length);
  let isKept = false;
  for (const past of [history.past.slice(-fitting), history.past.slice(-someSteps), history.past.slice(-1), []]) {
    try {
      const text = JSON.stringify({ ...history, past });
      sessionStorage.setItem(storageKey, text);
      isKept = true;
      localStorage.setItem(storageKey, text);
      break;
    } catch {
      // Storage is full, so the next try has less of the past.
    }
  }
  return isKept;
}

/**
 * The page's controls and its picture are built for one set of files, so another loads it anew.
 * @param {Edits} next
 */
export const needsReload = (next) => JSON.stringify(next.files) !== JSON.stringify(start.files);

/** @param {() => void} listener */
export const beforeReload = (listener) => farewells.push(listener);

/**
 * Reports whether the change could be made.
 * @param {typeof history} next
 */
function change(next) {
  const before = { ...history };
  Object.assign(history, next);
  const isKept = keep();
  if (!needsReload(history.now)) {
    for (const listener of listeners) listener();
  } else if (isKept) {
    for (const listener of farewells) listener();
    listeners.length = 0; // they would mix the new edits with the old files
    document.body.dataset.state = "leaving";
    location.reload();
  } else {
    Object.assign(history, before);
    return false;
  }
  return true;
}

/**
 * Leaves a value for this tab's next load.
 * @param {string} name
 * @param {unknown} note
 */
export function leaveNote(name, note) {
  try {
    sessionStorage.setItem(`massif note ${name}`, JSON.stringify(note));
  } catch {
    // Storage is switched off, or full.
  }
}

/** @param {string} name */
export function takeNote(name) {
  try {
    const note = JSON.parse(sessionStorage.getItem(`massif note ${name}`) ?? "null");
    sessionStorage.removeItem(`massif note ${name}`);
    return note;
  } catch {
    return null;
  }
}

export const edits = () => history.now;
export const canUndo = () => history.past.length > 0;
export const canRedo = () => history.future.length > 0;

export function isEdited() {
  const { preset, changes, files, aside } = history.now;
  return preset !== "" || Object.keys(changes).length > 0 || !!files || !!aside;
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
 * Reports whether the browser let it happen.
 * @param {Edits} next
 * @param {string} [drag] names a drag that is still going on
 */
export function replace(next, drag = "") {
  if (JSON.stringify(next) === JSON.stringify(history.now)) return true;
  const past = drag && drag === gesture ? history.past : [...history.past, history.now].slice(-mostUndone);
  gesture = drag;
  return change({ now: next, past, future: [] });
}

/**
 * @param {Record<string, string>} values
 * @param {string} [drag]
 */
export function set(values, drag) {
  const { preset } = history.now;
  const differing = Object.entries({ ...history.now.changes, ...values }).filter(([key, text]) => text !== start.values[preset][key]);
  replace({ ...history.now, changes: Object.fromEntries(differing) }, drag);
}

export function endDrag() {
  gesture = "";
}

export function undo() {
  const { now, past, future } = history;
  gesture = "";
  if (canUndo()) change({ now: past[past.length - 1], past: past.slice(0, -1), future: [...future, now] });
}

export function redo() {
  const { now, past, future } = history;
  gesture = "";
  if (canRedo()) change({ now: future[future.length - 1], past: [...past, now], future: future.slice(0, -1) });
}

/**
 * The complete recipe as TOML. It is made here, so that it can be saved without the server.
 * @param {Record<string, string>} more values that take the place of the edits' own
 */
export function recipeText(more) {
  let text = `version = ${start.version}\n`;
  let table = "";
  for (const key of start.keys) {
    const [name, section] = key.name.split(".").reverse();
    if (section && section !== table) text += `\n[${(table = section)}]\n`;
    const own = more[key.name] ?? value(key.name);
    const plain = /^(-?(0|[1-9]\d{0,14})(\.\d+)?|true|false)$/.test(own) && !key.takes.includes("text");
    text += `# ${key.doc}\n${name} = ${plain ? own : JSON.stringify(own).replaceAll("\x7f", "\\u007f")}\n`;
  }
  return text;
}
