// Present: the figure fills the screen in its own colours, and the arrow keys go through its steps.

/** @import { State } from "./state.js" */
/** @import { Form } from "./types.d.ts" */

import { byId } from "./dom.js";

/** @type {Record<string, number | undefined>} */
const MOVES = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

export class Presenter {
  #steps = 0;
  #state;

  /** @param {State} state */
  constructor(state) {
    this.#state = state;
    byId("present").onclick = () => this.#turn(!this.#isOn());
    // In full screen the browser keeps Escape for itself.
    document.onfullscreenchange = () => document.fullscreenElement || this.#turn(false);
    // It comes before the read-out, which has the same arrow keys.
    addEventListener("keydown", (event) => this.#press(event), { capture: true });
  }

  #isOn() {
    return this.#state.query.has("present");
  }

  /** The step to draw, from 1; or 0 for the whole figure. */
  step() {
    const asked = Math.trunc(Number(this.#state.query.get("step"))) || 1;
    return this.#isOn() ? Math.min(Math.max(asked, 1), this.#steps) : 0;
  }

  /** @param {Form} [form] */
  show(form) {
    document.body.classList.toggle("presenting", this.#isOn());
    byId("present").textContent = this.#isOn() ? "Leave (Esc)" : "Present";
    if (!this.#isOn() && document.fullscreenElement) document.exitFullscreen();
    if (!form) return;
    this.#steps = form.steps;
    byId("step").textContent = this.step() ? `Step ${this.step()} of ${form.steps}` : "";
    document.body.classList.toggle("dark", form.dark);
    document.body.style.setProperty("--figure-paper", form.paper);
    document.body.style.setProperty("--figure-ink", form.ink);
  }

  /** @param {boolean} isOn */
  #turn(isOn) {
    if (isOn === this.#isOn()) return;
    this.#state.go((query) => {
      query.delete("step");
      if (isOn) query.set("present", "true");
      else query.delete("present");
    });
    // A browser may refuse the full screen, and then the figure fills the window.
    if (isOn) document.documentElement.requestFullscreen?.().catch(() => {});
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const isIn = (/** @type {string} */ inputs) => event.target instanceof Element && event.target.matches(inputs);
    if (event.key === "Escape") this.#turn(false);
    if (event.key.toLowerCase() === "p" && !isIn("input[type=text], select")) this.#turn(!this.#isOn());
    const move = MOVES[event.key];
    // A slider keeps its arrow keys. A presenter's remote control sends Page Down, which always steps.
    if (!move || !this.step() || (event.key.startsWith("Arrow") && isIn("input:not([type=checkbox]), select"))) return;
    event.preventDefault();
    event.stopPropagation();
    const next = this.step() + move;
    if (next >= 1 && next <= this.#steps) this.#state.edit("step", String(next));
  }
}
