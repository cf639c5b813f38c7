// Keeps the picture in step with the edits and the camera.
import { ask, isCancelled, pictureOf } from "./api.js";
import { moved } from "./camera.js";
import { find, showPicture } from "./dom.js";
import { isSoftware } from "./gl.js";
import { takeWorks } from "./guidelist.js";
import { needsCounting, needsPlacing, takeLevel } from "./level.js";
import { Lights } from "./light.js";
import { clearProblems, showProblem, showStatus } from "./messages.js";
import * as scene from "./scene.js";
import * as store from "./store.js";
import { cutSection } from "./tools.js";

/** @typedef {import("./api.js").Message} Message */

/**
 * A feed has one request going at a time. A newer one cancels it, but not before its first
 * message: a slider that is being dragged would else show nothing until it came to rest.
 */
class Feed {
  /** @type {"idle" | "waiting" | "sharpening" | "failed"} */
  state = "idle";
  #asked = "";
  #stop = new AbortController();

  /**
   * @param {string} route
   * @param {() => object | undefined} wanted the request, or undefined for none
   * @param {(message: Message) => void} take
   * @param {() => object} [extra] goes with the request, but does not make it a new one
   */
  constructor(route, wanted, take, extra) {
    this.route = route;
    this.wanted = wanted;
    this.take = take;
    this.extra = extra;
  }

  async update() {
    const request = this.wanted();
    const text = JSON.stringify(request) ?? "";
    if (text === this.#asked || (this.state === "waiting" && request)) return;
    this.#stop.abort();
    const { signal } = (this.#stop = new AbortController());
    [this.#asked, this.state] = [text, request ? "waiting" : "idle"];
    if (!request) return;
    try {
      for await (const message of ask(this.route, { ...request, ...this.extra?.() }, signal)) {
        this.take(message);
        this.state = "sharpening";
        update();
      }
      if (!signal.aborted) this.state = "idle";
    } catch (error) {
      if (signal.aborted) return;
      this.state = isCancelled(error) ? "idle" : "failed";
      showProblem(error);
    }
    update();
  }

  /** Makes the next update ask again, if the last try failed. */
  retry() {
    if (this.state === "failed") this.#asked = "";
  }
}

/**
 * The edits whose keys match a pattern.
 * @param {RegExp} pattern
 */
function editsOf(pattern) {
  const { preset, changes } = store.edits();
  return { preset, changes: Object.fromEntries(Object.entries(changes).filter(([key]) => pattern.test(key))) };
}

const terrainKeys = /^(?!light\.|scape\.)/;
const showsScape = () => document.body.classList.contains("scape");
/** What the server calls the layers that are on the screen. */
const have = { land: "", shape: "", colors: "", touches: "", untouched: "" };

/** @type {{focus: number[], range: number, focal: number, near: number[]} | undefined} in steps, so that it seldom changes */
let gaze;
const fullGaze = () => gaze && { ...gaze, eye: scene.camera.eye, light: isSoftware };

/** @param {Message} message */
function takeView(message) {
  if (message.kind !== "ground") {
    scene.takePatch(message);
    return void Object.assign(have, { shape: "", colors: "" }); // what is on the screen is now neither the old nor the new
  }
  const { names, works } = message.data;
  const hasShape = scene.takeView(message, names.untouched === have.untouched);
  Object.assign(have, hasShape ? names : { colors: names.colors, untouched: names.untouched });
  if (hasShape || works) takeWorks(works);
}

const view = new Feed("view", () => (showsScape() ? undefined : editsOf(terrainKeys)), takeView, () => ({ have, gaze: fullGaze() }));

// The dial's own values need no request. One that was typed is sent, so that a bad one is refused.
const fromTheDial = /^(\d{1,2}|[12]\d\d|3[0-5]\d),([1-8]?\d|90)$|^auto$/;
const lightKeys = () => (fromTheDial.test(store.value("light.sun")) ? /^light\.(?!sun)/ : /^light\./);
const light = new Feed("light", () => editsOf(lightKeys()), (message) => scene.setLights(new Lights(message)));

const detail = new Feed("detail", () => {
  const wanted = view.state === "idle" && !showsScape();
  return wanted ? { ...editsOf(terrainKeys), gaze, of: have.colors } : undefined;
}, scene.takeDetail, () => ({ held: scene.held(), gaze: fullGaze() }));

const scape = new Feed("scape", () => (showsScape() ? store.edits() : undefined), (message) => {
  showPicture(find("#scape img", HTMLImageElement), pictureOf(message));
});

/**
 * @param {string} route
 * @param {() => boolean} isNeeded
 */
const levelFeed = (route, isNeeded) =>
  new Feed(route, () => (view.state === "idle" && !showsScape() && isNeeded() ? editsOf(terrainKeys) : undefined), takeLevel);

const feeds = [view, light, detail, scape, levelFeed("place", needsPlacing), levelFeed("walkable", needsCounting)];
let sectionOf = "";
let gazeIsDue = false;

/** Marks the page as ready only when all has come, and is drawn sharply. */
function showState() {
  const isIdle = feeds.every(({ state }) => state === "idle") && !gazeIsDue;
  scene.setLoading(!isIdle && feeds.every(({ state }) => state !== "failed"));
  document.body.dataset.state = feeds.some(({ state }) => state === "failed") ? "failed" : isIdle && scene.isSharp() ? "ready" : "busy";
}

export function update() {
  for (const feed of feeds) feed.update();
  const states = feeds.map(({ state }) => state);
  showState();
  if (states.includes("failed")) return;
  if (!states.includes("waiting")) clearProblems();
  const working = [view, light, scape].find(({ state }) => state !== "idle");
  if (working) showStatus(working.state === "waiting" ? "Shaping…" : "Sharpening…");
  else showStatus(detail.state === "idle" ? "Up to date" : "Adding detail…");
  if (view.state === "idle" && sectionOf !== have.shape) {
    sectionOf = have.shape;
    cutSection();
  }
}

/** Asks for finer ground where the camera looks, once it is near enough to tell. */
function noteWhereItLooks() {
  const [standingStep, farthest] = [8, 0.45]; // metres; and sides of the ground
  const { camera, whole: { ground } } = scene;
  gazeIsDue = false;
  if (!ground) return;
  const seen = (camera.standing ? undefined : scene.pick(camera.width / 2, 0.6 * camera.height)) ?? [camera.target[0], camera.target[2]];
  const distance = camera.standing ? 0 : Math.hypot(...moved(camera.eye, [seen[0], scene.heightAt(seen), seen[1]], -1));
  const range = 2 ** Math.round(Math.log2(distance));
  const inSteps = (/** @type {number[]} */ place, /** @type {number} */ step) => place.map((metres) => Math.round(metres / step) * step);
  const focus = inSteps(seen, Math.max(range / 8, standingStep));
  const near = inSteps([camera.eye[0], camera.eye[2]], Math.max(range, standingStep));
  gaze = distance < farthest * ground.side ? { focus, range, focal: Math.round(camera.focal), near } : undefined;
  update();
}

export function goLive() {
  const gazeEvery = 150; // milliseconds
  scene.events.addEventListener("frame", () => {
    const hasJustStood = scene.camera.standing && gaze?.range !== 0;
    if (!gazeIsDue || hasJustStood) setTimeout(noteWhereItLooks, hasJustStood ? 0 : gazeEvery);
    gazeIsDue = true;
  });
  scene.events.addEventListener("sharpness", showState);
  scene.events.addEventListener("tool", update);
  store.watch(() => {
    for (const feed of feeds) feed.retry();
    update();
  });
}
