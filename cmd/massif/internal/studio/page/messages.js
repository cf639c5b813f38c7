// Tells the user what is going on, and puts each refusal beside its control.
import { isCancelled, Lost, Problem } from "./api.js";
import { capitalized, element, make } from "./dom.js";
import { withListedNames } from "./guides.js";
import * as store from "./store.js";

const notice = element("#notice");
let fading = 0;

/** @param {string} text */
export function showStatus(text) {
  element("#status").textContent = text;
}

/**
 * @param {string} text
 * @param {{wrong?: boolean, action?: [string, () => void]}} [options] a wrong one stays until it is mended
 */
export function showNotice(text, { wrong = false, action } = {}) {
  const shownFor = 9000; // milliseconds
  notice.replaceChildren(text);
  notice.classList.toggle("wrong", wrong);
  if (action) notice.append(make("button", { onclick: () => (notice.replaceChildren(), action[1]()) }, action[0]));
  clearTimeout(fading);
  if (!wrong) fading = setTimeout(() => notice.replaceChildren(), shownFor);
}

export function clearProblems() {
  if (notice.classList.contains("wrong")) notice.replaceChildren();
  for (const place of document.querySelectorAll("[data-problem]")) place.textContent = "";
  for (const field of document.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
}

/** @param {unknown} error */
export function describe(error) {
  if (error instanceof Lost) {
    return "The studio has stopped. Your edits are safe: Save recipe still works, and the same massif studio command brings them back.";
  }
  if (!(error instanceof Problem)) throw error;
  return error.key ? `${error.key}: ${error.message}` : capitalized(error.message);
}

/** @param {unknown} error */
export function showProblem(error) {
  if (isCancelled(error)) return;
  let text = describe(error);
  clearProblems();
  showStatus(error instanceof Lost ? "Not connected" : "Showing the last settings that worked");
  if (error instanceof Problem && error.key) {
    for (const place of document.querySelectorAll(`[data-problem="${CSS.escape(error.key)}"]`)) {
      place.textContent = capitalized(withListedNames(error.message));
      place.parentElement?.querySelector("input:not([type=range]), select")?.setAttribute("aria-invalid", "true");
      const label = place.parentElement?.querySelector("label[for]")?.textContent;
      if (place.checkVisibility()) text = error.key === "guides.features" ? place.textContent : `${label}: ${error.message}`;
    }
  }
  showNotice(text, { wrong: true, action: error instanceof Problem && store.canUndo() ? ["Undo", store.undo] : undefined });
}
