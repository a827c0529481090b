// The controls, made from the keys that the server declares. No key is named here.

/** @import { Control, Group, Problem } from "./types.d.ts" */

import { arrange, byId, element } from "./dom.js";
import { INPUTS } from "./inputs.js";

/**
 * Gives a key a value, or with null takes the change back.
 * @typedef {(key: string, value: string | null) => void} Edit
 */

let made = 0;

/** Two controls of the same form can share their inputs. @param {Control} control */
function form({ name, input, choices, limit, slider, parts }) {
  return JSON.stringify([name, input, choices, limit, slider?.log, parts.length > 0]);
}

/** One key's name, inputs, help and error. */
class Widget {
  /** Whether the user's last change was made here, so that its inputs are ahead of the server. */
  isLeading = false;
  id = `control-${made++}`;
  problem = element("div", { className: "problem", role: "alert", id: `${this.id}-problem` });
  /** It holds the widgets of the control's parts. */
  parts = element("div", { className: "parts", hidden: true });

  /**
   * @param {Control} control
   * @param {Edit} edit
   */
  constructor(control, edit) {
    this.control = control;
    this.input = INPUTS[control.input](control, (value) => {
      edit(control.key, value);
      // An emptied box is left empty while it is being typed in.
      this.isLeading = value !== "" || document.activeElement instanceof HTMLInputElement;
    });
    const undo = element("button", { type: "button", className: "small undo", title: "Undo" }, "↺");
    undo.ariaLabel = `Undo the change to ${control.name}`;
    undo.onclick = () => {
      edit(control.key, null);
      document.getElementById(this.id)?.focus();
    };
    const head = element("div", { className: "head" }, element("label", { htmlFor: this.id }, control.name), undo);
    if (control.parts.length > 0) {
      this.opener = element("button", { type: "button", className: "small opener", ariaExpanded: "false" }, "look");
      this.opener.ariaLabel = `The look of ${control.name}`;
      this.opener.onclick = () => this.unfold(Boolean(this.parts.hidden));
      head.append(this.opener);
    }
    head.append(...this.input.beside);
    const help = control.help ? [element("div", { className: "help" }, control.help.replaceAll("`", ""))] : [];
    const rows = [head, ...this.input.below, ...help, this.problem, this.parts];
    this.root = element("div", { className: `control ${control.input}` }, ...rows);
    this.root.dataset.key = control.key;
  }

  /** @param {boolean} isOpen */
  unfold(isOpen) {
    this.parts.hidden = !isOpen;
    this.opener?.setAttribute("aria-expanded", String(isOpen));
  }

  /** @param {Control} control */
  show(control) {
    this.control = control;
    if (!this.isLeading) this.input.show(control);
    const first = this.root.querySelector("input") ?? this.root.querySelector("select");
    if (first && !this.root.querySelector(`#${this.id}`)) first.id = this.id;
  }

  /** @param {string} text */
  complain(text) {
    const message = text.replaceAll(`\`${this.control.key}`, `\`${this.control.name}`).replaceAll("`", "");
    if (this.problem.textContent !== message) this.problem.textContent = message;
    for (const box of this.root.querySelectorAll("input[type=text]")) {
      if (this.parts.contains(box)) continue;
      box.ariaInvalid = String(message !== "");
      box.setAttribute("aria-describedby", this.problem.id);
    }
    if (message) this.root.closest("details")?.setAttribute("open", "");
  }
}

/** All the controls of the figure on screen. A control that stays is not made again, so it keeps the focus. */
export class Controls {
  /** @type {Map<string, Widget>} */
  #widgets = new Map();
  /** @type {Map<string, HTMLDetailsElement>} */
  #groups = new Map();
  /** @type {string[]} */
  #idle = [];
  #edit;

  /** @param {(key: string, value: string | null, companions: [string, string][]) => void} edit */
  constructor(edit) {
    /** @type {Edit} */
    this.#edit = (key, value) => {
      this.release();
      edit(key, value, value === null ? [] : this.#otherRoles(key, value));
    };
  }

  /**
   * What the other menus of a figure's unknown and axes become when one is changed: each stays as it
   * is shown, but the one that had the new value takes the old one, or else the first that is free.
   * @param {string} key
   * @param {string} value
   * @returns {[string, string][]}
   */
  #otherRoles(key, value) {
    const changed = this.#widgets.get(key)?.control;
    if (!changed?.isRole) return [];
    const controls = [...this.#widgets.values()].map(({ control }) => control);
    const table = key.slice(0, -changed.name.length);
    const others = controls.filter((other) => other.isRole && other !== changed && other.key === table + other.name);
    return others.map((other) => {
      const free = other.choices.map(([word]) => word).filter((word) => others.every((each) => each.value !== word));
      return [other.key, other.value !== value ? other.value : free.includes(changed.value) ? changed.value : free[0]];
    });
  }

  /** Lets the next form set every input, even the one last changed. */
  release() {
    for (const widget of this.#widgets.values()) widget.isLeading = false;
  }

  /** @param {Group[]} groups */
  show(groups) {
    const before = this.#widgets;
    const focused = [...before.values()].findLast((widget) => widget.root.contains(document.activeElement));
    this.#widgets = new Map();
    /** @type {(control: Control) => HTMLElement} */
    const place = (control) => {
      const kept = before.get(control.key);
      const widget = kept && form(kept.control) === form(control) ? kept : new Widget(control, this.#edit);
      this.#widgets.set(control.key, widget);
      widget.show(control);
      arrange(widget.parts, control.parts.map(place));
      return widget.root;
    };
    const sections = groups.map(({ title, extra, controls }) => {
      const section =
        this.#groups.get(title) ??
        element("details", { open: !extra, className: extra ? "extra" : "" }, element("summary", {}, title), element("div"));
      this.#groups.set(title, section);
      arrange(section.children[1], controls.map(place));
      return section;
    });
    arrange(byId("controls"), sections);
    const successor = focused && this.#widgets.get(focused.control.key);
    if (successor && document.activeElement === document.body) document.getElementById(successor.id)?.focus();
  }

  /** @param {string[]} idle The keys that have no effect on the picture. */
  hide(idle) {
    this.#idle = idle;
    for (const [key, { root, control, isLeading, problem }] of this.#widgets) {
      // A series that the user has switched off is not drawn either, and must keep its switch.
      const isOff = control.input === "series" && control.value === "false";
      root.hidden = idle.includes(key) && !isOff && !isLeading && !problem.textContent;
    }
  }

  /**
   * Marks the keys that are changed, and shows each problem by the control of its key, or else by
   * that of a change that was refused.
   * @param {URLSearchParams} changes
   * @param {Problem[]} problems
   * @param {string[]} refused
   * @returns {Problem[]} Those that have no control.
   */
  annotate(changes, problems, refused) {
    const widgets = [...this.#widgets.values()];
    const owner = (/** @type {Problem} */ { key }) =>
      widgets.find(({ control }) => `${key}.`.startsWith(`${control.key}.`)) ?? this.#widgets.get(refused.at(-1) ?? "");
    for (const widget of widgets) {
      const own = problems.filter((problem) => owner(problem) === widget);
      widget.complain([...new Set(own.map((problem) => problem.message))].join("\n"));
      widget.root.classList.toggle("edited", changes.has(widget.control.key));
      if (widget.control.parts.some(({ key }) => refused.includes(key))) widget.unfold(true);
    }
    this.hide(this.#idle);
    return problems.filter((problem) => !owner(problem));
  }
}
