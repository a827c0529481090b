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
  const staying = new Set(children);
  for (const child of [...parent.children]) if (!staying.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/**
 * Makes the content of `old` equal to that of `fresh`, and keeps every element that it can. A browser
 * takes far longer to style a new element, above all a glyph, than to change an attribute.
 * @param {Element} old
 * @param {Element | Document} fresh
 * @returns {void}
 */
export function patch(old, fresh) {
  if (fresh.childElementCount === 0) {
    old.textContent = fresh.textContent;
    return;
  }
  const kind = (/** @type {Element} */ node) => `${node.nodeName}#${node.id}`;
  /** @type {Map<string, Element[]>} */
  const spare = new Map();
  for (const child of old.children) {
    const alike = spare.get(kind(child)) ?? [];
    alike.push(child);
    spare.set(kind(child), alike);
  }
  const children = [...fresh.children].map((node) => {
    const kept = spare.get(kind(node))?.shift();
    if (kept && !kept.isEqualNode(node)) {
      copyAttributes(kept, node);
      patch(kept, node);
    }
    return kept ?? node;
  });
  arrange(old, children);
}

/**
 * @param {Element} to
 * @param {Element} from
 * @returns {void}
 */
function copyAttributes(to, from) {
  for (const name of to.getAttributeNames()) if (!from.hasAttribute(name)) to.removeAttribute(name);
  for (const { namespaceURI, name, value } of from.attributes) {
    if (to.getAttribute(name) !== value) to.setAttributeNS(namespaceURI, name, value);
  }
}
