// The state is the query of the address: `show` names the figure, and the rest are changed keys.

/** @import { Listing, Refusal, View } from "./types.d.ts" */

import { Controls } from "./controls.js";
import { byId, element, patch } from "./dom.js";
import { setCurves } from "./readout.js";

// All in milliseconds.
/** How long a drawing may take before a newer request stops it, and the page says it is waiting. */
const PATIENCE = 300;
/** How often the server is asked whether the config has been saved. */
const POLL = 250;
/** Changes to one key with no longer a pause than this are one step of the history. */
const ONE_STEP = 800;
/** Changing the address is slow, so in a drag it waits for a pause this long, or for the end. */
const ADDRESS_DELAY = 200;

let state = new URLSearchParams(location.search);
/** @type {Listing | undefined} */
let listing;
/** The figure on screen. */
let shown = "";
let lastEdit = { key: "", time: 0 };
/** The request under way. @type {{ abort: AbortController, isLate: boolean } | undefined} */
let pending;
/** Whether the state has changed since that request was sent. */
let isBehind = false;
let addressTimer = 0;
/** What is wrong, apart from what is shown by a control. */
const trouble = { server: "", config: "", figure: "" };

const controls = new Controls((key, value) => {
  const isNewStep = key !== lastEdit.key || performance.now() - lastEdit.time > ONE_STEP;
  if (isNewStep) writeAddress();
  if (value === null) state.delete(key);
  else state.set(key, value);
  lastEdit = { key, time: performance.now() };
  redraw();
  clearTimeout(addressTimer);
  if (isNewStep) history.pushState(null, "", `?${state}`);
  else addressTimer = setTimeout(writeAddress, ADDRESS_DELAY);
});

function writeAddress() {
  clearTimeout(addressTimer);
  const isCurrent = String(new URLSearchParams(location.search)) === String(state);
  if (!isCurrent) history.replaceState(null, "", `?${state}`);
}

/** The figure that the address names, if the config has it, or else the first. */
function chosen() {
  const figures = listing?.figures ?? [];
  return figures.find(({ name }) => name === state.get("show")) ?? figures[0];
}

/**
 * @param {URLSearchParams} query
 * @param {string} name
 */
function showing(query, name) {
  const copy = new URLSearchParams(query);
  copy.set("show", name);
  return copy;
}

/** @param {Partial<typeof trouble>} news */
function report(news) {
  const text = Object.values(Object.assign(trouble, news)).filter(Boolean).join("\n\n");
  if (byId("trouble").textContent !== text) byId("trouble").textContent = text;
}

/** @param {boolean} isWaiting */
function wait(isWaiting) {
  document.body.classList.toggle("waiting", isWaiting);
  byId("busy").textContent = isWaiting ? "Computing…" : "";
}

/**
 * One request is under way at a time, and the next takes whatever the state then is. So a drag
 * shows every picture that there is time for, and nothing queues. A late request is dropped, which
 * stops its work on the server.
 */
async function redraw() {
  isBehind = true;
  if (pending?.isLate) pending.abort.abort();
  if (pending) return;
  while (isBehind && listing) {
    isBehind = false;
    pending = { abort: new AbortController(), isLate: false };
    const request = pending;
    const timer = setTimeout(() => {
      request.isLate = true;
      wait(true);
      if (isBehind) request.abort.abort();
    }, PATIENCE);
    try {
      await draw(showing(state, chosen().name), request.abort.signal);
    } catch (error) {
      if (!request.abort.signal.aborted) report({ figure: `The figure could not be drawn: ${error}` });
    }
    clearTimeout(timer);
  }
  pending = undefined;
  wait(false);
}

/**
 * @param {URLSearchParams} query
 * @param {AbortSignal} signal
 * @returns {Promise<View | Refusal>}
 */
async function fetchView(query, signal) {
  const response = await fetch(`view?${query}`, { signal });
  if (response.headers.get("content-type") !== "application/json") throw await response.text();
  return response.json();
}

/**
 * @param {URLSearchParams} query
 * @param {AbortSignal} signal
 */
async function draw(query, signal) {
  const name = query.get("show") ?? "";
  const answer = await fetchView(query, signal);
  const problems = "problems" in answer ? answer.problems : [];
  if (!("problems" in answer)) {
    show(answer, query);
  } else if (forgetLostSeries(answer)) {
    return;
  } else if (name !== shown) {
    // There is no last good picture of this figure to leave, so the config's own stands in.
    const plain = showing(new URLSearchParams(), name);
    const fallback = await fetchView(plain, signal);
    if (!("problems" in fallback)) show(fallback, plain);
  }
  const homeless = controls.annotate(state, problems, lastEdit.key);
  report({ figure: homeless.map((problem) => problem.message).join("\n") });
}

/**
 * A series' id may hold a parameter, so moving that leaves its switch with nothing to hide.
 * @param {Refusal} refusal
 */
function forgetLostSeries({ problems }) {
  const lost = problems.map(({ key }) => `${key}.show`).filter((key) => state.has(key));
  for (const key of lost) state.delete(key);
  if (lost.length > 0) writeAddress();
  isBehind ||= lost.length > 0;
  return lost.length > 0;
}

/**
 * @param {View} view
 * @param {URLSearchParams} query
 */
function show(view, query) {
  // Without its line ends, an element holds either text or other elements.
  const drawing = new DOMParser().parseFromString(view.svg.replaceAll(">\n<", "><"), "image/svg+xml");
  const [, , width, height] = (drawing.documentElement.getAttribute("viewBox") ?? "").split(" ").map(Number);
  const picture = byId("picture");
  patch(picture, drawing);
  picture.style.setProperty("--aspect", String(width / height));
  picture.classList.toggle("dark", view.dark);
  setCurves(view.curves);
  if (query.get("show") !== shown) controls.clear();
  shown = query.get("show") ?? "";
  controls.show(view.groups);
  byId("toml").textContent = view.toml;
  byId("copy").textContent = "Copy";
  const warnings = view.warnings.map((warning) => warning.replaceAll(`figure.${shown}.`, "").replaceAll("`", ""));
  byId("warnings").replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
  for (const link of byId("downloads").querySelectorAll("a")) link.href = `file.${link.dataset.format}?${query}`;
}

/** @param {URLSearchParams} next */
function go(next) {
  writeAddress();
  history.pushState(null, "", `?${next}`);
  followAddress();
}

function followAddress() {
  clearTimeout(addressTimer);
  state = new URLSearchParams(location.search);
  lastEdit = { key: "", time: 0 };
  controls.release();
  if (!listing) return;
  const { name, summary } = chosen();
  document.title = `${name} · rdfig`;
  byId("summary").textContent = summary;
  for (const link of byId("figures").querySelectorAll("a")) {
    link.ariaCurrent = link.textContent === name ? "page" : null;
    if (link.ariaCurrent) link.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
  redraw();
}

/** @param {Listing} latest */
function list(latest) {
  listing = latest;
  byId("config").textContent = latest.name;
  const items = latest.figures.map(({ name, summary }) => {
    const link = element("a", { href: `?${showing(new URLSearchParams(), name)}`, title: summary }, name);
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      go(showing(state, name));
    };
    return element("li", {}, link);
  });
  byId("figures").replaceChildren(...items);
  const links = latest.formats.map((format) => {
    const link = element("a", { download: "", title: `Download as ${format}` }, format.toUpperCase());
    link.dataset.format = format;
    return link;
  });
  byId("downloads").replaceChildren(...links);
  shown = "";
  writeAddress();
  followAddress();
}

async function poll() {
  try {
    /** @type {Listing} */
    const latest = await (await fetch("config")).json();
    const isNew = latest.version !== listing?.version || trouble.server !== "";
    report({ server: "", config: latest.trouble ?? "" });
    if (isNew) list(latest);
  } catch {
    report({ server: "rdfig explore has stopped. Start it again on this port to go on." });
  }
  setTimeout(poll, POLL);
}

byId("copy").onclick = async () => {
  getSelection()?.selectAllChildren(byId("toml"));
  const copying = navigator.clipboard.writeText(byId("toml").textContent ?? "");
  byId("copy").textContent = await copying.then(() => "Copied", () => "Press Ctrl-C");
};
byId("reset").onclick = () => go(showing(new URLSearchParams(), chosen().name));
byId("present").onclick = () => {
  byId("present").ariaPressed = String(document.body.classList.toggle("presenting"));
};
addEventListener("change", writeAddress);
addEventListener("popstate", followAddress);
poll();
