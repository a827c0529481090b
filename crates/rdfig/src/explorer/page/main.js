// Makes the page follow its state and the config. The controls, the TOML and the downloads come from
// a request that computes nothing, so they never wait for the picture.

/** @import { Form, Listing, Problem, Refusal } from "./types.d.ts" */

import { Controls } from "./controls.js";
import { byId, element } from "./dom.js";
import { Figures } from "./figures.js";
import { Picture } from "./picture.js";
import { Presenter } from "./present.js";
import { ask, report } from "./server.js";
import { State } from "./state.js";

/** How often the server is asked whether the config has been saved, in milliseconds. */
const POLL = 250;

const state = new State(follow);
const figures = new Figures(state);
const presenter = new Presenter(state);
const controls = new Controls((key, value, companions) => state.edit(key, value, companions));
const picture = new Picture((order, idle, problems) => {
  controls.hide(idle);
  if (order === picture.wanted) explain(problems);
});

/** The form on screen, with its figure and the config's version. @type {{ form: Form, name: string, version?: string } | undefined} */
let shown;
/** Whether the state has changed since the form was last asked for. */
let isBehind = false;
/** Ends when the form on screen is that of the state. @type {Promise<void> | undefined} */
let catchingUp;

/** The chosen figure with all the changes, as the server takes them. */
function request() {
  const query = new URLSearchParams({ show: figures.chosen()?.name ?? "" });
  for (const key of state.changes()) query.set(key, state.query.get(key) ?? "");
  return query;
}

function follow() {
  if (!figures.listing) return;
  if (!state.lastKey) controls.release();
  figures.show();
  presenter.show();
  byId("controls").inert = figures.chosen()?.name !== shown?.name;
  byId("copy").textContent = "Copy";
  offerResults();
  isBehind = true;
  catchingUp ??= catchUp();
}

async function catchUp() {
  while (isBehind) {
    isBehind = false;
    const [query, version] = [request(), figures.listing?.version];
    /** @type {Form | Refusal | undefined} */
    const answer = await ask(`form?${query}`).catch(() => undefined);
    const name = query.get("show") ?? "";
    if (!answer || name !== figures.chosen()?.name) continue;
    if ("toml" in answer) receive({ form: answer, name, version }, query);
    else refuse(answer);
  }
  catchingUp = undefined;
}

/**
 * @param {NonNullable<typeof shown>} latest
 * @param {URLSearchParams} query
 */
function receive(latest, query) {
  const { form, name, version } = latest;
  const isSameFigure = name === shown?.name && version === shown.version;
  const isTypingAMistake = isSameFigure && form.refused.includes(state.lastKey);
  if (shown && isSameFigure && state.lastKey && moveSeriesChanges(name, shown.form.series, form.series)) {
    shown.form.series = form.series;
    isBehind = true;
    return;
  }
  if (name !== shown?.name) controls.hide([]);
  shown = latest;
  byId("controls").inert = false;
  controls.show(form.groups);
  if (byId("toml").textContent !== form.toml) byId("toml").textContent = form.toml;
  presenter.show(form);
  offerResults();
  listUnusedChanges(form);
  explain([]);
  // A mistake that comes with the address may be out of view.
  if (!isSameFigure) document.querySelector(".problem:not(:empty)")?.scrollIntoView({ block: "nearest" });
  // While a mistake is being typed, the last good picture stays.
  if (isTypingAMistake) return;
  if (presenter.step()) query.set("step", String(presenter.step()));
  const [identity, computation] = [`${version} ${presenter.step()} ${name} ${form.drawn}`, `${version} ${form.computation}`];
  picture.draw({ name, query, identity, computation });
}

/** The figure cannot be made even without its changes. @param {Refusal} refusal */
function refuse({ problems }) {
  shown = undefined;
  controls.show([]);
  byId("toml").textContent = "";
  offerResults();
  report("figure", problems.map(({ message }) => message).join("\n"));
  picture.draw({ name: figures.chosen()?.name ?? "", query: request(), identity: String(request()), computation: "" });
}

/**
 * An id such as `p=0.3` changes as its parameter is dragged. The changes to that series follow it.
 * @param {string} name
 * @param {string[]} before
 * @param {string[]} after
 * @returns {boolean} Whether any change was moved.
 */
function moveSeriesChanges(name, before, after) {
  const pattern = (/** @type {string[]} */ ids) => ids.map((id) => id.replace(/=[^/]*/g, "=")).join("\n");
  if (pattern(before) !== pattern(after)) return false;
  const table = `figure.${name}.series.`;
  return state.rename((key) => {
    const dot = key.lastIndexOf(".");
    const index = key.startsWith(table) ? before.indexOf(key.slice(table.length, dot)) : -1;
    return index < 0 ? key : table + after[index] + key.slice(dot);
  });
}

/** Shows the form's mistakes, and those that drawing has found. @param {Problem[]} ofDrawing */
function explain(ofDrawing) {
  const { problems = [], refused = [] } = shown?.form ?? {};
  const homeless = controls.annotate(state.query, [...problems, ...ofDrawing], refused);
  report("figure", homeless.map(({ message }) => message).join("\n"));
}

/** The changes to the shown figure and its parts. One that was started on the page keeps its kind. */
function ownChanges() {
  const tables = (shown?.form.figures ?? []).map((name) => `figure.${name}.`);
  return state.changes().filter((key) => tables.some((table) => key.startsWith(table) && key !== `${table}kind`));
}

/** Brings the downloads and the buttons under the TOML up to date. */
function offerResults() {
  const isRefused = !shown || (shown.name === figures.chosen()?.name && shown.form.problems.length > 0);
  for (const link of byId("downloads").querySelectorAll("a")) {
    const { format } = link.dataset;
    if (isRefused) link.removeAttribute("href");
    else link.href = `file.${format}?${request()}`;
    link.title = isRefused ? "Correct the refused value first" : `Download as ${format}`;
  }
  byId("undo").toggleAttribute("disabled", ownChanges().length === 0);
  byId("reset").toggleAttribute("disabled", state.changes().length === 0);
}

/** @param {string[]} keys */
function undo(keys) {
  state.go((query) => {
    for (const key of keys) query.delete(key);
    if (figures.missing().includes(query.get("show") ?? "")) query.delete("show");
  });
}

/** Says which changes have nothing to apply to at present. @param {Form} form */
function listUnusedChanges(form) {
  const notices = figures.missing().map((name) => {
    const keys = state.changes().filter((key) => key.startsWith(`figure.${name}.`));
    return { keys, text: `The config has no figure “${name}”.${keys.length ? " Your changes to it are kept in case it returns." : ""}` };
  });
  const ids = new Set(form.unused.map((key) => key.split(".").slice(3, -1).join(".")));
  const text = `This figure now has no series “${[...ids].join("”, “")}”. Your changes are kept in case it returns.`;
  if (ids.size > 0) notices.push({ keys: form.unused, text });
  const content = JSON.stringify(notices);
  if (byId("unused").dataset.content === content) return;
  byId("unused").dataset.content = content;
  const item = (/** @type {typeof notices[0]} */ { keys, text }) =>
    element("li", {}, text, element("button", { type: "button", onclick: () => undo(keys) }, keys.length ? "Discard them" : "Dismiss"));
  byId("unused").replaceChildren(...notices.map(item));
}

/** @param {boolean} wasLost Whether the last try found no server. */
async function poll(wasLost) {
  /** @type {Listing | undefined} */
  const latest = await ask("config").catch(() => undefined);
  setTimeout(poll, POLL, !latest);
  if (!latest) return;
  report("config", latest.trouble ?? "");
  if (latest.version === figures.listing?.version) {
    if (wasLost) follow();
    return;
  }
  if (!figures.listing) {
    for (const format of latest.formats) {
      byId("downloads").appendChild(element("a", { download: "" }, format.toUpperCase())).dataset.format = format;
    }
  }
  figures.list(latest);
  follow();
}

byId("copy").onclick = async () => {
  await catchingUp;
  getSelection()?.selectAllChildren(byId("toml"));
  try {
    await navigator.clipboard.writeText(byId("toml").textContent ?? "");
    byId("copy").textContent = "Copied";
  } catch {
    byId("copy").textContent = "Press Ctrl-C";
  }
};
byId("undo").onclick = () => undo(ownChanges());
byId("reset").onclick = () => undo(state.changes());
poll(false);
