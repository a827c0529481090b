// The page's state is the query of its address. `show` names the figure, `present` and `step` belong
// to Present, and every other key is a change to the config. Only the user removes a change.

// Both in milliseconds.
/** Changes to one key with no longer a pause than this are one step of the history. */
const ONE_STEP = 800;
/** Changing the address is slow, so in a drag it waits for a pause this long, or for the end. */
const ADDRESS_DELAY = 200;

/** @typedef {(query: URLSearchParams) => void} Change */

export class State {
  query = new URLSearchParams(location.search);
  /** The key that was changed last, unless the user has since moved to another state. */
  lastKey = "";
  #lastTime = 0;
  #timer = 0;
  #changed;

  /** @param {() => void} changed Called after each change that the user makes. */
  constructor(changed) {
    this.#changed = changed;
    addEventListener("change", () => this.#writeAddress());
    addEventListener("popstate", () => {
      clearTimeout(this.#timer);
      this.query = new URLSearchParams(location.search);
      this.lastKey = "";
      changed();
    });
  }

  /** The keys of the changes to the config. */
  changes() {
    return [...this.query.keys()].filter((key) => key.includes("."));
  }

  /**
   * Gives a key a value, or with null takes its change back.
   * @param {string} key
   * @param {string | null} value
   * @param {[string, string][]} companions Other keys that change with it.
   */
  edit(key, value, companions = []) {
    const isNewStep = key !== this.lastKey || performance.now() - this.#lastTime > ONE_STEP;
    if (isNewStep) this.#writeAddress();
    for (const companion of companions) this.query.set(...companion);
    // The server tries the changes in their order, so the newest goes last.
    this.query.delete(key);
    if (value !== null) this.query.set(key, value);
    [this.lastKey, this.#lastTime] = [key, performance.now()];
    this.#changed();
    if (isNewStep) history.pushState(null, "", `?${this.query}`);
    else this.#writeAddressSoon();
  }

  /**
   * Moves to another state, from which Back returns.
   * @param {Change} change
   */
  go(change) {
    this.#writeAddress();
    change(this.query);
    history.pushState(null, "", `?${this.query}`);
    this.lastKey = "";
    this.#changed();
  }

  /**
   * Gives changes other keys, without a step in the history.
   * @param {(key: string) => string} renamed
   * @returns {boolean} Whether any key is now different.
   */
  rename(renamed) {
    const before = String(this.query);
    const entries = [...this.query].map(([key, value]) => /** @type {const} */ ([renamed(key), value]));
    this.query = new URLSearchParams([...new Map(entries)]);
    this.#writeAddressSoon();
    return String(this.query) !== before;
  }

  #writeAddressSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#writeAddress(), ADDRESS_DELAY);
  }

  #writeAddress() {
    clearTimeout(this.#timer);
    const isCurrent = String(new URLSearchParams(location.search)) === String(this.query);
    if (!isCurrent) history.replaceState(null, "", `?${this.query}`);
  }
}
