// The list of figures: those of the config, and those that were started on the page.

/** @import { State } from "./state.js" */
/** @import { Entry, Listing } from "./types.d.ts" */

import { arrange, byId, element } from "./dom.js";

export class Figures {
  /** @type {Listing | undefined} */
  listing;
  /** Each is kept, so that a link keeps the focus when the config is saved. @type {Map<string, HTMLElement>} */
  #items = new Map();
  #kinds = /** @type {HTMLSelectElement} */ (byId("kinds"));
  #state;

  /** @param {State} state */
  constructor(state) {
    this.#state = state;
    byId("start").onclick = () => this.#start(this.#kinds.value);
  }

  /** @param {Listing} listing */
  list(listing) {
    this.listing = listing;
    byId("config").textContent = listing.name;
    if (this.#kinds.length > 0) return;
    this.#kinds.append(...listing.kinds.map(({ name, summary }) => element("option", { title: summary }, name)));
  }

  /** The figures that the state starts with `figure.NAME.kind`. @returns {Entry[]} */
  started() {
    return [...this.#state.query].flatMap(([key, value]) => {
      const name = /^figure\.([^.]+)\.kind$/.exec(key)?.[1];
      const kind = this.listing?.kinds.find((kind) => kind.name === value);
      return name && kind && !this.#isInConfig(name) ? [{ name, summary: kind.summary }] : [];
    });
  }

  #all() {
    return [...(this.listing?.figures ?? []), ...this.started()];
  }

  /** @param {string} name */
  #isInConfig(name) {
    return this.listing?.parts.includes(name) || this.listing?.figures.some((figure) => figure.name === name);
  }

  /** The figure that the address names, if there is one, or else the first. @returns {Entry | undefined} */
  chosen() {
    const all = this.#all();
    return all.find(({ name }) => name === this.#state.query.get("show")) ?? all[0];
  }

  /** The figures that the address names, but that do not exist. */
  missing() {
    const changed = this.#state.changes().flatMap((key) => /^figure\.([^.]+)\./.exec(key)?.[1] ?? []);
    const named = new Set([...this.#state.query.getAll("show"), ...changed]);
    return [...named].filter((name) => !this.#isInConfig(name) && this.started().every((own) => own.name !== name));
  }

  show() {
    const chosen = this.chosen();
    document.title = `${chosen?.name} · rdfig`;
    byId("summary").textContent = chosen?.summary ?? "";
    const started = this.started().map(({ name }) => name);
    const items = this.#all().map(({ name, summary }) => {
      const item = this.#items.get(name) ?? element("li", {}, this.#link(name));
      this.#items.set(name, item);
      const link = /** @type {HTMLElement} */ (item.firstElementChild);
      link.title = started.includes(name) ? `${summary} (not in the config)` : summary;
      link.classList.toggle("started", started.includes(name));
      return item;
    });
    arrange(byId("figures"), items);
    for (const link of byId("figures").querySelectorAll("a")) {
      const isChosen = link.textContent === chosen?.name;
      if (isChosen && !link.ariaCurrent) link.scrollIntoView({ block: "nearest", inline: "nearest" });
      link.ariaCurrent = isChosen ? "page" : null;
    }
  }

  /** @param {string} name */
  #link(name) {
    const link = element("a", { href: `?${new URLSearchParams({ show: name })}` }, name);
    // In a new tab, too, the figure has its changes.
    link.onpointerdown = link.onfocus = () => {
      const query = new URLSearchParams(this.#state.query);
      query.set("show", name);
      link.href = `?${query}`;
    };
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.#state.go((query) => {
        query.set("show", name);
        query.delete("step");
      });
    };
    return link;
  }

  /** @param {string} kind */
  #start(kind) {
    const taken = [...this.missing(), ...this.started().map(({ name }) => name)];
    let name = `my_${kind}`;
    for (let number = 2; this.#isInConfig(name) || taken.includes(name); number++) name = `my_${kind}_${number}`;
    this.#state.go((query) => {
      query.set(`figure.${name}.kind`, kind);
      query.set("show", name);
    });
  }
}
