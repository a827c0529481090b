// The inputs for each sort of value.

/** @import { Control } from "./types.d.ts" */

import { element } from "./dom.js";
import { numbers } from "./numbers.js";

/**
 * The inputs of one key.
 * @typedef {object} Input
 * @property {HTMLElement[]} beside Those on the line of its name.
 * @property {HTMLElement[]} below
 * @property {(control: Control) => void} show
 */

/** @typedef {(control: Control, set: (value: string) => void) => Input} Maker */

/** @param {(value: string) => void} set */
function textBox(set, placeholder = "auto") {
  const box = element("input", { type: "text", placeholder, spellcheck: false });
  box.oninput = () => set(box.value);
  return box;
}

/** @type {Maker} */
function tick(_, set) {
  const box = element("input", { type: "checkbox", onchange: () => set(String(box.checked)) });
  return {
    beside: [box],
    below: [],
    show({ value }) {
      // A switch that is not set is neither on nor off: the figure chooses.
      [box.checked, box.indeterminate] = [value === "true", value === ""];
    },
  };
}

/** @type {Maker} */
function choice({ choices }, set) {
  const options = choices.map(([value, name]) => element("option", { value }, name));
  const menu = element("select", { onchange: () => set(menu.value) }, ...options);
  return { beside: [menu], below: [], show: ({ value }) => (menu.value = value) };
}

/** Several of a list of words. A choice that is named otherwise than its value excludes the rest. @type {Maker} */
function choices({ choices, name }, set) {
  const boxes = choices.map(([value]) => element("input", { type: "checkbox", value }));
  const alone = boxes.find((_, at) => choices[at][0] !== choices[at][1]);
  for (const box of boxes) {
    box.onchange = () => {
      const chosen = boxes.filter((other) => other.checked && other !== alone && box !== alone);
      if (chosen.length === 0) chosen.push(alone ?? box);
      for (const other of boxes) other.checked = chosen.includes(other);
      set(chosen.length === 1 ? chosen[0].value : JSON.stringify(chosen.map(({ value }) => value)));
    };
  }
  const labels = boxes.map((box, at) => element("label", {}, box, choices[at][1]));
  return {
    beside: [],
    below: [element("div", { className: "ticks", role: "group", ariaLabel: name }, ...labels)],
    show({ items }) {
      for (const box of boxes) box.checked = items.includes(box.value) || (box === alone && items.length === 0);
    },
  };
}

/** @type {Maker} */
function text(_, set) {
  const box = textBox(set);
  return { beside: [box], below: [], show: ({ value }) => (box.value = value) };
}

/** @type {Maker} */
function formula(_, set) {
  const box = textBox(set, "a formula, such as 1 / sqrt(x)");
  return { beside: [], below: [element("div", { className: "row" }, box)], show: ({ value }) => (box.value = value) };
}

/** @type {Maker} */
function colour({ name }, set) {
  const canvas = element("canvas").getContext("2d");
  const picker = element("input", { type: "color", ariaLabel: `Pick the ${name}` });
  const pick = (/** @type {string} */ value) => {
    if (!canvas) return;
    // A canvas turns the name of a colour into the hex that a picker needs, and ignores other text.
    canvas.fillStyle = "#ffffff";
    canvas.fillStyle = value;
    if (canvas.fillStyle.startsWith("#")) picker.value = canvas.fillStyle;
  };
  const box = textBox((value) => {
    pick(value);
    set(value);
  });
  picker.oninput = () => {
    box.value = picker.value;
    set(picker.value);
  };
  return {
    beside: [box, picker],
    below: [],
    show({ value }) {
      box.value = value;
      pick(value);
    },
  };
}

/** @type {Maker} */
function label({ name }, set) {
  const shown = element("input", { type: "checkbox", ariaLabel: `Show ${name}`, title: "Show it" });
  const box = textBox((value) => {
    shown.checked = value !== "false";
    set(value);
  });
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

/** @type {Record<Control["input"], Maker>} */
export const INPUTS = { numbers, switch: tick, series: tick, choice, choices, text, formula, colour, label };
