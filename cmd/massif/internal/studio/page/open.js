// Opens files from the button or from a drop. They are uploaded, and the server says which edits would follow.
import { ask, isCancelled, Problem, start } from "./api.js";
import { capitalized, element, find, make } from "./dom.js";
import { describe, showNotice } from "./messages.js";
import * as store from "./store.js";

/**
 * @typedef {{name: string, sum: string, roles: string[], as: string}} Dropped
 * @typedef {{dropped: Dropped[], questions: string[], notes: string[], edits: store.Edits | null, problem: string}} Outcome
 */

const dialog = find("#open-dialog", HTMLDialogElement);
const picker = find("#picker", HTMLInputElement);
const confirm = find("#confirm-open", HTMLButtonElement);

/** @type {Record<string, string>} */
const roleLabels = {
  recipe: "Its recipe", elevation: "Elevation", photograph: "A photograph of the ground", guides: "Guides to add",
  companion: "Goes with another file", flat: "Guides: pads",
};
/** @type {Record<string, [string, string]>} a label and an example */
const questions = {
  "input.range": ["Heights of black and white, in metres", "0,1000"],
  "input.cell_size": ["Metres between samples", "30"],
  "input.size": ["Samples across and down", "1024x512"],
  "input.encoding": ["How colours stand for heights", "gray, terrain-rgb, terrarium or gsi"],
  "input.raw_format": ["Type of its samples", "u16le"],
};

/** What is in the dialog. None of it touches the edits until it is opened. */
const staged = {
  /** @type {Dropped[]} */ files: [],
  /** @type {Record<string, string>} */ reading: {},
};
let working = new AbortController();

/**
 * @param {string} doing or "" at rest
 * @param {string} [problem]
 */
function showState(doing, problem = "") {
  element("#open-doing").textContent = doing;
  element("#open-progress").hidden = !doing;
  element("#open-problem").textContent = problem;
  confirm.disabled = !!doing || staged.files.length === 0;
}

/**
 * A message of the command line's, without its flags, which are fields here. A file's name keeps its case.
 * @param {string} message
 */
function withoutFlags(message) {
  const plain = message.replace(/^--(set|guide):? |; --.*/g, "");
  return /^\S+\.\S|^[^:]+\.\w+:/.test(plain) ? plain : capitalized(plain);
}

/** @param {Dropped} file */
function row(file) {
  const choice = make("select", { ariaLabel: `Open ${file.name} as`, disabled: file.roles.length < 2 });
  choice.append(...file.roles.map((role) => new Option(roleLabels[role] ?? `Guides: ${role}s`, role, false, role === file.as)));
  choice.onchange = () => {
    file.as = choice.value;
    [staged.reading, element("#questions").textContent] = [{}, ""];
    work(() => review(false));
  };
  const remove = () => {
    staged.files = staged.files.filter((other) => other !== file);
    work(() => review(false));
  };
  const button = make("button", { type: "button", ariaLabel: `Leave out ${file.name}`, title: "Leave it out", onclick: remove }, "×");
  return make("li", { className: "row" }, make("span", { title: file.name }, file.name), choice, button);
}

/** @param {string} key */
function question(key) {
  const [label, example] = questions[key];
  const field = make("input", { id: `ask-${key}`, placeholder: `such as ${example}`, autocomplete: "off", spellcheck: false });
  field.onchange = () => {
    if (field.value.trim()) staged.reading[key] = field.value;
    else delete staged.reading[key];
  };
  return make("label", { className: "row" }, make("span", {}, label), field);
}

/**
 * @param {object} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Outcome>}
 */
async function outcomeOf(request, signal) {
  let outcome;
  for await (const { data } of ask("open", { edits: store.edits(), again: !!store.unopened, ...request }, signal)) outcome = data;
  return outcome;
}

/**
 * Asks what the files would give, and opens them unless there is something to choose or to mend.
 * @param {boolean | "if sure"} opens
 */
async function review(opens) {
  element("#dropped").replaceChildren(...staged.files.map(row));
  if (staged.files.length === 0) return showState("");
  showState("Reading…");
  const outcome = await outcomeOf({ dropped: staged.files, reading: staged.reading }, working.signal);
  staged.files = outcome.dropped.map((file) => ({ ...file, roles: file.roles ?? [] }));
  element("#dropped").replaceChildren(...staged.files.map(row));
  element("#questions").append(...outcome.questions.filter((key) => !document.getElementById(`ask-${key}`)).map(question));
  const notes = outcome.notes.map(withoutFlags);
  element("#open-notes").replaceChildren(...notes.map((note) => make("p", {}, `${note}.`)));
  showState("", withoutFlags(outcome.problem));
  const isSure = outcome.questions.length === 0 && staged.files.every(({ roles }) => roles.length === 1);
  if (!outcome.edits || !(opens === "if sure" ? isSure : opens)) return;
  const names = staged.files.map(({ name }) => name);
  const listed = names.length > 3 ? `${names[0]} and ${names.length - 1} more files` : names.join(", ");
  dialog.close();
  take(outcome.edits, [`Opened ${listed}.`, ...notes.map((note) => `${note}.`)].join(" "));
}

/**
 * @param {store.Edits} edits
 * @param {string} notice
 */
function take(edits, notice) {
  const reloads = store.needsReload(edits);
  if (reloads) store.leaveNote("opened", notice);
  else showNotice(notice, { action: ["Undo", store.undo] });
  if (!store.replace(edits)) showNotice("This browser lets the page store nothing, and opening a file needs that.", { wrong: true });
  else if (store.unopened) location.reload();
}

/** @param {() => Promise<void>} job which takes the place of any that is under way */
async function work(job) {
  working.abort();
  working = new AbortController();
  try {
    await job();
  } catch (error) {
    if (!isCancelled(error)) showState("", describe(error));
  }
}

/** @param {File} file */
async function upload(file) {
  if (file.size > start.mostUpload) {
    const message = `it is over the ${start.mostUpload / 2 ** 20} MiB that the page can open; name it on the command line instead`;
    throw new Problem({ key: file.name, message });
  }
  await file.slice(0, 1).arrayBuffer().catch(() => {
    throw new Problem({ key: file.name, message: "it cannot be read; if it is a folder, open the files in it, such as its recipe.toml" });
  });
  try {
    for await (const { data: sum } of ask("upload", file, working.signal)) {
      staged.files = [...staged.files.filter(({ name }) => name !== file.name), { name: file.name, sum, roles: [], as: "" }];
    }
  } catch (error) {
    throw error instanceof Problem ? new Problem({ key: file.name, message: error.message }) : error;
  }
}

/** @param {string} [why] */
function showDialog(why = "") {
  if (dialog.open) return;
  for (const other of document.querySelectorAll("dialog")) other.close();
  Object.assign(staged, { files: [], reading: {} });
  for (const selector of ["#dropped", "#questions", "#open-notes"]) element(selector).replaceChildren();
  showState("", why);
  dialog.showModal();
}

/** @param {File[]} files */
function add(files) {
  if (files.length === 0) return;
  showDialog();
  work(async () => {
    try {
      for (const file of files) {
        showState(`Taking ${file.name}…`);
        await upload(file);
      }
    } finally {
      element("#dropped").replaceChildren(...staged.files.map(row));
    }
    await review("if sure");
  });
}

/**
 * @param {string} role "elevation" for whatever gives the ground, or "photograph"
 * @param {string} names
 */
export async function closeFiles(role, names) {
  try {
    const { edits, problem } = await outcomeOf({ close: role });
    if (edits) take(edits, `Closed ${names}.`);
    else showNotice(withoutFlags(problem), { wrong: true });
  } catch (error) {
    showNotice(describe(error), { wrong: true });
  }
}

function addDrops() {
  const hasFiles = (/** @type {DragEvent} */ event) => !!event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!hasFiles(event)) return;
    event.preventDefault(); // the browser would leave the page for the file
    add([...(event.dataTransfer?.files ?? [])]);
  });
}

export function addOpen() {
  element("#open").onclick = element("#add-files").onclick = () => picker.click();
  picker.onchange = () => {
    add([...(picker.files ?? [])]);
    picker.value = ""; // so that the same file can be chosen again
  };
  confirm.onclick = () => work(() => review(true));
  dialog.onclose = () => dialog.open || working.abort();
  dialog.onkeydown = (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault(); // it would close the dialog
    confirm.focus();
    confirm.click();
  };
  addDrops();
  const notice = store.takeNote("opened");
  if (store.unopened) {
    element("aside").inert = element("#stage").inert = true; // their values would be those of another ground
    showDialog(describe(store.unopened));
  } else if (notice) showNotice(notice, store.canUndo() ? { action: ["Undo", store.undo] } : {});
}
