// The control of a key that takes numbers: a slider and a box for each.

/** @import { Control, Slider } from "./types.d.ts" */
/** @import { Input } from "./inputs.js" */

import { element } from "./dom.js";

/** A longer list is typed. */
const MOST_SLIDERS = 12;
/** A linear slider has at least this many steps. */
const LEAST_STEPS = 150;
/** The step of a logarithmic slider, in decades. */
const LOG_STEP = 0.02;

/**
 * The values at which a slider stops. They are round, so that ½ is one of them, and all different,
 * so that each press of an arrow key changes the value.
 * @param {Slider} slider
 */
function stopsOf({ least, most, log, whole }) {
  const decade = 10 ** Math.floor(Math.log10((most - least) / LEAST_STEPS));
  const linearStep = 5 * decade * LEAST_STEPS <= most - least ? 5 * decade : decade;
  const step = log ? LOG_STEP : whole ? Math.max(linearStep, 1) : linearStep;
  const [first, last] = [least, most].map((end) => Math.round((log ? Math.log10(end) : end) / step));
  const stops = Array.from({ length: last - first + 1 }, (_, index) => {
    const place = (first + index) * step;
    const value = Number(log ? (10 ** place).toPrecision(2) : place.toPrecision(12));
    return whole ? Math.round(value) : value;
  });
  return [...new Set(stops)].filter((stop) => stop >= least && stop <= most);
}

/**
 * A slider and a box that follow each other.
 * @param {string} name
 * @param {() => void} changed
 */
function dial(name, changed) {
  /** @type {number[]} */
  let stops = [];
  let isLog = false;
  const handle = element("input", { type: "range", ariaLabel: name });
  const box = element("input", { type: "text", ariaLabel: name, placeholder: "auto", spellcheck: false });
  const follow = () => {
    const distances = stops.map((stop) => Math.abs(stop - Number(box.value)));
    const nearest = box.value === "" ? 0 : distances.indexOf(Math.min(...distances));
    if (nearest >= 0) handle.valueAsNumber = nearest;
    handle.ariaValueText = box.value;
  };
  handle.oninput = () => {
    const value = stops[handle.valueAsNumber];
    handle.ariaValueText = box.value = value < 1e-3 && isLog ? value.toExponential() : String(value);
    changed();
  };
  box.oninput = () => {
    follow();
    changed();
  };
  return {
    row: element("div", { className: "row" }, handle, box),
    /** As TOML. What is no number goes in quotes, for the server to read or refuse. */
    toml: () => (/^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i.test(box.value) ? box.value : JSON.stringify(box.value)),
    text: () => box.value,
    show(/** @type {string} */ text, /** @type {number[]} */ newStops, /** @type {boolean} */ log) {
      [stops, isLog] = [newStops, log];
      handle.max = String(stops.length - 1);
      box.value = text;
      follow();
    },
  };
}

/**
 * @param {Control} control
 * @param {(value: string) => void} set
 * @returns {Input}
 */
export function numbers(control, set) {
  let slider = /** @type {Slider} */ (control.slider);
  let stops = stopsOf(slider);
  const body = element("div");
  const forms = ["auto", "list", "range"].map((form) => element("option", {}, form));
  const form = element("select", { ariaLabel: `The form of ${control.name}` }, ...forms);
  const add = element("button", { type: "button", className: "small", title: "Add a value" }, "+");
  add.ariaLabel = `Add a value of ${control.name}`;
  const typed = element("input", { type: "text", ariaLabel: control.name, oninput: () => set(typed.value) });
  /** @type {ReturnType<typeof dial>[]} */
  let dials = [];
  /** A range's settings besides its ends. @type {string[]} */
  let rest = [];

  const send = () => {
    const items = dials.map((each) => each.toml());
    if (control.limit === 1) set(dials[0].text());
    else if (form.value === "list") set(`[${items.join(", ")}]`);
    else set(`{ ${[`from = ${items[0]}`, `to = ${items[1]}`, ...rest].join(", ")} }`);
  };

  /** Dials are kept if their number and form stay, so that one keeps the focus. */
  const lay = (/** @type {string[]} */ texts) => {
    if (body.dataset.layout !== `${form.value} ${texts.length}`) {
      body.dataset.layout = `${form.value} ${texts.length}`;
      dials = texts.map((_, at) => {
        const part = form.value === "range" ? ["from", "to"][at] : String(at + 1);
        const made = dial(control.limit === 1 ? control.name : `${control.name} ${part}`, send);
        if (form.value === "range") made.row.prepend(element("span", {}, part));
        else if (texts.length > 1) made.row.append(remover(at));
        return made;
      });
      body.replaceChildren(...dials.map((each) => each.row));
    }
    for (const [at, text] of texts.entries()) dials[at].show(text, stops, slider.log);
    add.hidden = form.value !== "list" || texts.length >= Math.min(control.limit, MOST_SLIDERS);
  };
  const change = (/** @type {string[]} */ texts) => {
    lay(texts);
    send();
  };
  const remover = (/** @type {number} */ at) => {
    const onclick = () => {
      change(dials.filter((_, other) => other !== at).map((each) => each.text()));
      add.focus();
    };
    const ariaLabel = `Remove value ${at + 1} of ${control.name}`;
    return element("button", { type: "button", className: "small", ariaLabel, onclick }, "×");
  };

  /** The value in the middle of the slider's widest empty stretch. */
  const unused = (/** @type {number[]} */ taken) => {
    const marks = [slider.least, ...taken, slider.most].map(slider.log ? Math.log : Number).sort((a, b) => a - b);
    const gaps = marks.slice(1).map((mark, at) => mark - marks[at]);
    const widest = gaps.indexOf(Math.max(...gaps));
    const middle = marks[widest] + gaps[widest] / 2;
    const value = Number((slider.log ? Math.exp(middle) : middle).toPrecision(2));
    return slider.whole ? Math.round(value) : value;
  };
  const values = () => dials.map((each) => Number(each.text())).filter(Number.isFinite);
  add.onclick = () => change([...values(), unused(values())].map(String));
  form.onchange = () => {
    if (form.value === "auto") return set("");
    const known = values();
    while (known.length < 2) known.push(unused(known));
    rest = [];
    change([Math.min(...known), Math.max(...known)].map(String));
  };

  return {
    beside: control.limit === 1 ? [] : [add, form],
    below: [body],
    show({ value, items, range, slider: latest }) {
      // The slider's range stays while it can, so that a handle does not jump when another is moved.
      const isOutside = items.map(Number).some((item) => item < slider.least || item > slider.most);
      if (latest && (isOutside || String(latest.own) !== String(slider.own))) [slider, stops] = [latest, stopsOf(latest)];
      form.value = range ? "range" : value === "" && control.limit > 1 ? "auto" : "list";
      body.classList.toggle("unset", value === "");
      if (range) {
        const others = Object.entries(range).filter(([name]) => name !== "from" && name !== "to");
        rest = others.map((setting) => setting.join(" = "));
        lay([items[0] ?? "", items[1] ?? ""]);
      } else if (items.length > MOST_SLIDERS) {
        lay([]);
        typed.value = value;
        body.replaceChildren(element("div", { className: "row" }, typed));
        delete body.dataset.layout;
      } else {
        lay(control.limit === 1 ? [value] : items);
      }
    },
  };
}
