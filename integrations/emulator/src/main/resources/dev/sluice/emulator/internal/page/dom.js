// The only way that logged text enters the document: as text nodes.

/** Control characters, and those that reorder text, which could make a line read as another. */
const DECEPTIVE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

export const byId = (id) => document.getElementById(id);

/** Makes an element such as `span.time`. Children that are false or empty are left out. */
export function element(selector, properties, ...children) {
  const [tag, ...classes] = selector.split('.');
  const made = Object.assign(document.createElement(tag), properties);
  made.classList.add(...classes);
  made.append(...children.filter(Boolean).map((child) => (child instanceof Node ? child : visible(child))));
  return made;
}

export const span = (classes, ...children) => element(`span.${classes}`, {}, ...children);

/** A logged value, which reads in its own direction and leaves its neighbours in place. */
export const logged = (classes, text) => element(`span.${classes}`, { dir: 'auto' }, text);

/** Selecting text with the mouse ends in a click, which must then do nothing. */
export const hasSelection = (parent) => !getSelection().isCollapsed && parent.contains(getSelection().anchorNode);

/** Makes these the parent's children without moving those it has, which would lose the focus. */
export function setChildren(parent, children) {
  const wanted = new Set(children);
  [...parent.children].filter((child) => !wanted.has(child)).forEach((child) => child.remove());
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) {
      next = next.nextElementSibling;
    } else {
      parent.insertBefore(child, next);
    }
  }
}

function visible(text) {
  return text
    .replaceAll('\r\n', '\n')
    .replace(DECEPTIVE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
