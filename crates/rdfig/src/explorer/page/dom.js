// Making and finding elements. Text is only ever set as text, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * Gives `parent` these children. Those that stay are not moved, so they keep the focus and a drag.
 * @param {Element} parent
 * @param {Element[]} children
 * @returns {void}
 */
export function arrange(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, at) => {
    if (parent.children[at] !== child) parent.insertBefore(child, parent.children[at] ?? null);
  });
}

/**
 * Makes the children of `old` equal to those of `fresh`, and leaves alone each that already is. A
 * browser then lays out and paints only the parts of a picture that have moved.
 * @param {Node} old
 * @param {Node} fresh
 * @returns {void}
 */
export function patch(old, fresh) {
  const [before, after] = [[...old.childNodes], [...fresh.childNodes]];
  for (const [at, node] of after.entries()) {
    if (!before[at]) old.appendChild(node);
    else if (before[at].isEqualNode(node)) continue;
    else if (node.hasChildNodes() && before[at].cloneNode().isEqualNode(node.cloneNode())) patch(before[at], node);
    else before[at].replaceWith(node);
  }
  for (const extra of before.slice(after.length)) extra.remove();
}
