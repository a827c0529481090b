// The controls, made from the keys that the server declares. No key is named here.

/** @import { Control, Group, Problem } from "./types.d.ts" */

import { arrange, byId, element } from "./dom.js";
import { numbers } from "./numbers.js";

/**
 * The inputs of one key.
 * @typedef {object} Input
 * @property {HTMLElement[]} beside Those on the line of its name.
 * @property {HTMLElement[]} below
 * @property {(control: Control) => void} show
 */

/**
 * Gives a key a value, or with null takes the change back.
 * @typedef {(key: string, value: string | null) => void} Edit
 */

/**
 * @param {Control} control
 * @param {(value: string) => void} set
 * @returns {Input}
 */
function input(control, set) {
  if (control.input === "numbers" && control.slider) return numbers(control, control.slider, set);
  if (control.input === "switch" || control.input === "series") {
    const tick = element("input", { type: "checkbox", onchange: () => set(String(tick.checked)) });
    // A switch that is not set is neither: the figure chooses.
    const show = (/** @type {Control} */ { value }) => {
      [tick.checked, tick.indeterminate] = [value === "true", value === ""];
    };
    return { beside: [tick], below: [], show };
  }
  if (control.input === "choice") {
    const options = control.choices.map((word) => element("option", { value: word }, word || "(default)"));
    const menu = element("select", { onchange: () => set(menu.value) }, ...options);
    return { beside: [menu], below: [], show: ({ value }) => (menu.value = value) };
  }
  const box = element("input", { type: "text", placeholder: "auto", spellcheck: false });
  box.oninput = () => set(box.value);
  if (control.input === "text") return { beside: [box], below: [], show: ({ value }) => (box.value = value) };
  const shown = element("input", { type: "checkbox", ariaLabel: `Show ${control.name}`, title: "Show it" });
  shown.onchange = () => set(shown.checked ? box.value : "false");
  return {
    beside: [box, shown],
    below: [],
    show({ value }) {
      shown.checked = value !== "false";
      if (shown.checked) box.value = value === "true" ? "" : value;
    },
  };
}

let made = 0;

/** One key's name, inputs, help and error. */
class Widget {
  /**
   * @param {Control} control
   * @param {Edit} edit
   */
  constructor(control, edit) {
    this.control = control;
    this.key = control.key;
    /** Whether the user's last change was made here, so that its inputs are ahead of the server. */
    this.isLeading = false;
    this.input = input(control, (value) => {
      edit(control.key, value);
      // An emptied box is left empty while it is being typed in.
      this.isLeading = value !== "" || document.activeElement instanceof HTMLInputElement;
    });
    const id = `control-${made++}`;
    const label = element("label", { htmlFor: id }, control.name);
    const undo = element("button", { type: "button", className: "small undo", title: "Undo" }, "↺");
    undo.ariaLabel = `Undo the change to ${control.name}`;
    undo.onclick = () => {
      edit(control.key, null);
      document.getElementById(id)?.focus();
    };
    this.problem = element("div", { className: "problem", role: "alert", id: `${id}-problem` });
    const head = element("div", { className: "head" }, label, undo, ...this.input.beside);
    const help = control.help ? [element("div", { className: "help" }, control.help)] : [];
    this.root = element("div", { className: `control ${control.input}` }, head, ...this.input.below, ...help, this.problem);
    this.root.dataset.key = control.key;
    this.id = id;
  }

  /** @param {Control} control */
  show(control) {
    this.control = control;
    if (!this.isLeading) this.input.show(control);
    const first = this.root.querySelector("input") ?? this.root.querySelector("select");
    if (first && !this.root.querySelector(`#${this.id}`)) first.id = this.id;
  }

  /**
   * @param {string} text
   * @param {string | null} value What the address has for this key.
   */
  complain(text, value) {
    const message = text.replaceAll(`\`${this.key}`, `\`${this.control.name}`).replaceAll("`", "");
    // After a reload the box must show the value that is refused, not that of the picture.
    if (message && value !== null && !this.isLeading) this.input.show({ ...this.control, value });
    if (this.problem.textContent !== message) this.problem.textContent = message;
    for (const box of this.root.querySelectorAll("input[type=text]")) {
      box.ariaInvalid = String(message !== "");
      box.setAttribute("aria-describedby", this.problem.id);
    }
    if (message) this.root.closest("details")?.setAttribute("open", "");
  }
}

/** All the controls of the figure on screen. */
export class Controls {
  /** @type {Map<string, Widget>} */
  #widgets = new Map();
  /** @type {Map<string, HTMLDetailsElement>} */
  #groups = new Map();
  #edit;

  /** @param {Edit} edit */
  constructor(edit) {
    /** @type {Edit} */
    this.#edit = (key, value) => {
      this.release();
      edit(key, value);
    };
  }

  /** Lets the next view set every input, even the one last changed. */
  release() {
    for (const widget of this.#widgets.values()) widget.isLeading = false;
  }

  /** Forgets the controls, whose keys may now take other values. Folded groups stay folded. */
  clear() {
    this.#widgets.clear();
  }

  /** @param {Group[]} groups */
  show(groups) {
    const before = this.#widgets;
    this.#widgets = new Map();
    const sections = groups.map(({ title, extra, controls }) => {
      const section =
        this.#groups.get(title) ??
        element("details", { open: !extra, className: extra ? "extra" : "" }, element("summary", {}, title), element("div"));
      this.#groups.set(title, section);
      const roots = controls.map((control) => {
        const widget = before.get(control.key) ?? new Widget(control, this.#edit);
        this.#widgets.set(control.key, widget);
        widget.show(control);
        return widget.root;
      });
      arrange(section.children[1], roots);
      return section;
    });
    arrange(byId("controls"), sections);
  }

  /**
   * Marks the keys that are changed, and shows each problem by the control of its key, or else by
   * that of `suspect`.
   * @param {URLSearchParams} edits
   * @param {Problem[]} problems
   * @param {string} suspect The key that was changed last.
   * @returns {Problem[]} Those that have no control.
   */
  annotate(edits, problems, suspect) {
    const widgets = [...this.#widgets.values()];
    const owner = (/** @type {Problem} */ { key }) =>
      widgets.find((widget) => `${key}.`.startsWith(`${widget.key}.`)) ?? this.#widgets.get(suspect);
    for (const widget of widgets) {
      const own = problems.filter((problem) => owner(problem) === widget);
      widget.complain([...new Set(own.map((problem) => problem.message))].join("\n"), edits.get(widget.key));
      widget.root.classList.toggle("edited", edits.has(widget.key));
    }
    return problems.filter((problem) => !owner(problem));
  }
}
