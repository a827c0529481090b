// Fetches and shows the picture. It is the only part of the page that waits for a computation.

/** @import { Problem, Refusal, View } from "./types.d.ts" */

import { byId, element, patch } from "./dom.js";
import { setCurves } from "./readout.js";
import { ask } from "./server.js";

/** How many milliseconds a drawing may take before the page shows that it is waiting. */
const PATIENCE = 300;
/** The milliseconds between two questions about its progress. */
const PROGRESS_PAUSE = 250;

/**
 * A picture to draw.
 * @typedef {object} Order
 * @property {string} name The figure.
 * @property {URLSearchParams} query
 * @property {string} identity The same for two orders that give the same picture.
 * @property {string} computation The same for two orders that differ only in their look.
 */

export class Picture {
  /** The order that was placed last. @type {Order | undefined} */
  wanted;
  /** The figure on screen. */
  #shown = "";
  /** @type {{ order: Order, abort: AbortController, isLate: boolean } | undefined} */
  #pending;
  #finished;

  /** @param {(order: Order, idle: string[], problems: Problem[]) => void} finished */
  constructor(finished) {
    this.#finished = finished;
  }

  /**
   * One request is under way at a time, and the next is for the newest order. So a drag shows every
   * picture that there is time for, and nothing queues.
   * @param {Order} order
   */
  async draw(order) {
    if (order.identity === this.wanted?.identity) return;
    this.wanted = order;
    this.#dropIfOutdated();
    if (this.#pending) return;
    /** @type {Order | undefined} */
    let done;
    while (this.wanted && this.wanted !== done) {
      done = this.wanted;
      await this.#fetch(done);
    }
    this.#pending = undefined;
    document.body.classList.remove("waiting");
    byId("busy").textContent = "";
  }

  /** Dropping a request stops its work on the server. One whose series are still needed goes on. */
  #dropIfOutdated() {
    const pending = this.#pending;
    if (pending?.isLate && pending.order.computation !== this.wanted?.computation) pending.abort.abort();
  }

  /** @param {Order} order */
  async #fetch(order) {
    const pending = { order, abort: new AbortController(), isLate: false };
    this.#pending = pending;
    const ticket = Math.random().toString(36).slice(2);
    const timer = setTimeout(() => {
      pending.isLate = true;
      if (this.wanted?.name !== this.#shown) this.#clear();
      document.body.classList.add("waiting");
      this.#showProgress(ticket, () => this.#pending === pending);
      this.#dropIfOutdated();
    }, PATIENCE);
    try {
      /** @type {View | Refusal} */
      const answer = await ask(`view?${order.query}&ticket=${ticket}`, pending.abort.signal);
      if (order.name !== this.wanted?.name) return;
      if ("svg" in answer) this.#show(order.name, answer);
      else this.#clear();
      this.#finished(order, "svg" in answer ? answer.idle : [], "svg" in answer ? [] : answer.problems);
    } catch {
      // The page has said why, unless it dropped the request itself. A repeated order must not be skipped.
      if (this.wanted === order) this.wanted = undefined;
    } finally {
      clearTimeout(timer);
    }
  }

  /**
   * @param {string} ticket
   * @param {() => boolean} isUnderWay
   */
  async #showProgress(ticket, isUnderWay) {
    const [bar, started] = [/** @type {HTMLProgressElement} */ (byId("progress")), performance.now() - PATIENCE];
    let [done, all] = [0, 0];
    while (isUnderWay()) {
      // Some kinds do not count their points, and then the time shows that the work goes on.
      const seconds = Math.floor((performance.now() - started) / 1000);
      byId("busy").textContent = `Computing… ${all > 0 ? `${done} of ${all} points, ` : ""}${seconds} s`;
      if (all > 0) bar.value = done / all;
      else bar.removeAttribute("value");
      await new Promise((resolve) => setTimeout(resolve, PROGRESS_PAUSE));
      if (isUnderWay()) [done, all] = await ask(`progress?ticket=${ticket}`).catch(() => [0, 0]);
    }
  }

  #clear() {
    this.#shown = "";
    for (const id of ["picture", "warnings"]) byId(id).replaceChildren();
    setCurves([]);
  }

  /**
   * @param {string} name
   * @param {View} view
   */
  #show(name, view) {
    // Without its line ends, an element holds either text or other elements.
    const drawing = new DOMParser().parseFromString(view.svg.replaceAll(">\n<", "><"), "image/svg+xml");
    const [, , width, height] = (drawing.documentElement.getAttribute("viewBox") ?? "").split(" ").map(Number);
    patch(byId("picture"), drawing);
    byId("picture").style.setProperty("--aspect", String(width / height));
    setCurves(view.curves);
    this.#shown = name;
    const warnings = view.warnings.map((warning) => warning.replaceAll(`figure.${name}.`, "").replaceAll("`", ""));
    byId("warnings").replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
  }
}
