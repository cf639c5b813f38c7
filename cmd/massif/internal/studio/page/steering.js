// Peaks, ridges, rivers and lakes need the evolve method. A landscape that has another changes to it while it has any of those.
import { start } from "./api.js";
import { showNotice } from "./messages.js";
import * as store from "./store.js";

/** @param {string} guides a value of guides.features */
export const steers = (guides) => /(^|;)\s*(peak|ridge|river|lake)\s/i.test(guides);

export const regrown = "To follow peaks, ridges, rivers and lakes, this landscape is grown again by another kind of erosion. " +
  "It keeps its outline, rock and colours, but its valleys move.";

/** Says what has changed, if the last edit made the land grow by another method than the one before. */
export function addSteering() {
  let before = store.edits();
  store.watch(() => {
    const now = store.edits();
    const starts = now.changes["erosion.method"] === "evolve" && before.changes["erosion.method"] !== "evolve";
    if (starts && now.preset === before.preset && steers(store.value("guides.features"))) {
      showNotice(regrown, { action: ["Undo", store.undo] });
    }
    before = now;
  });
}

/**
 * The values to set with some guides, so that they can apply. What the user has changed stays.
 * @param {string} guides the new value of guides.features
 * @returns {Record<string, string>}
 */
export function steeringFor(guides) {
  const { preset, changes } = store.edits();
  const needed = Object.entries(start.steering[preset]);
  if (steers(guides) && store.value("erosion.method") !== "evolve") {
    return { ...Object.fromEntries(needed.filter(([key]) => !(key in changes))), "erosion.method": "evolve" };
  }
  if (steers(guides) || !steers(store.value("guides.features"))) return {};
  return Object.fromEntries(needed.filter(([key, value]) => changes[key] === value).map(([key]) => [key, start.values[preset][key]]));
}
