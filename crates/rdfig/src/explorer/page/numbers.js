// The control of a key that takes numbers: a slider and a box for each.

/** @import { Control, Slider } from "./types.d.ts" */
/** @import { Input } from "./controls.js" */

import { element } from "./dom.js";

/** A longer list is typed. */
const MOST_SLIDERS = 12;
/** A linear slider has at least this many steps. */
const LEAST_STEPS = 150;
/** The step of a logarithmic slider, in decades. */
const LOG_STEP = 0.02;

/**
 * A slider and a box that follow each other.
 * @param {string} name
 * @param {Slider} slider
 * @param {() => void} changed
 */
function dial(name, { least, most, log, whole }, changed) {
  // A few hundred steps, on round numbers, so that ½ is one of them.
  const decade = 10 ** Math.floor(Math.log10((most - least) / LEAST_STEPS));
  const linearStep = whole ? 1 : 5 * decade * LEAST_STEPS <= most - least ? 5 * decade : decade;
  const step = log ? LOG_STEP : linearStep;
  const position = (/** @type {number} */ value) => (log ? Math.log10(value) : value);
  const onStep = (/** @type {number} */ steps) => String(Number((steps * step).toPrecision(12)));
  const handle = element("input", {
    type: "range",
    ariaLabel: name,
    min: onStep(Math.ceil(position(least) / step - 1e-12)),
    max: onStep(Math.floor(position(most) / step + 1e-12)),
    step: onStep(1),
  });
  const box = element("input", { type: "text", ariaLabel: name, placeholder: "auto", spellcheck: false });
  const follow = () => {
    const place = position(box.value === "" ? least : Number(box.value));
    if (Number.isFinite(place)) handle.valueAsNumber = place;
    handle.ariaValueText = box.value;
  };
  handle.oninput = () => {
    const value = log ? Number((10 ** handle.valueAsNumber).toPrecision(2)) : handle.valueAsNumber;
    const allowed = Math.min(Math.max(whole ? Math.round(value) : value, least), most);
    handle.ariaValueText = box.value = allowed < 1e-3 && log ? allowed.toExponential() : String(allowed);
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
    show(/** @type {string} */ text) {
      box.value = text;
      follow();
    },
  };
}

/**
 * @param {Control} control
 * @param {Slider} slider
 * @param {(value: string) => void} set
 * @returns {Input}
 */
export function numbers(control, slider, set) {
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
        const made = dial(control.limit === 1 ? control.name : `${control.name} ${part}`, slider, send);
        if (form.value === "range") made.row.prepend(element("span", {}, part));
        else if (texts.length > 1) made.row.append(remover(at));
        return made;
      });
      body.replaceChildren(...dials.map((each) => each.row));
    }
    for (const [at, text] of texts.entries()) dials[at].show(text);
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
    const stops = [slider.least, ...taken, slider.most].map(slider.log ? Math.log : Number).sort((a, b) => a - b);
    const gaps = stops.slice(1).map((stop, at) => stop - stops[at]);
    const widest = gaps.indexOf(Math.max(...gaps));
    const middle = stops[widest] + gaps[widest] / 2;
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
    show({ value, numbers, range }) {
      form.value = range ? "range" : value === "" && control.limit > 1 ? "auto" : "list";
      body.classList.toggle("unset", value === "");
      if (range) {
        const { from, to, ...others } = range;
        rest = Object.entries(others).map((setting) => setting.join(" = "));
        lay([from, to]);
      } else if (numbers.length > MOST_SLIDERS) {
        lay([]);
        typed.value = value;
        body.replaceChildren(element("div", { className: "row" }, typed));
        delete body.dataset.layout;
      } else {
        lay(control.limit === 1 ? [value] : numbers.map(String));
      }
    },
  };
}
