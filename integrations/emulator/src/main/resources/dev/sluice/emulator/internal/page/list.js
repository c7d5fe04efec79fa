// The groups, newest first. The document holds only the pages that the reader has scrolled to.

import { ask, explain } from './api.js';
import { byId, hasSelection, setChildren } from './dom.js';
import { group } from './group.js';
import { setOpen } from './row.js';

/** How long after the pointer last moved over the list it is taken to aim at a row. */
const AIMING_MILLIS = 1200;

const list = byId('groups');
const older = byId('older');
const scroller = list.parentElement;

/** The parameters that repeat the shown listing. */
let view;

/** The elements by their content, so that an update keeps the groups that have not changed. */
let items = new Map();
let aimedAt = -Infinity;

const keyOf = ({ head, children, childCount }) =>
  [head, ...children].map(({ id, matches }) => `${id}${matches ? '+' : '-'}`).join('') + childCount;

const nearEnd = new IntersectionObserver((changes) => changes.at(-1).isIntersecting && showOlder(), {
  root: scroller,
  rootMargin: '600px',
});

export function showList(listing, search) {
  view = { ...search, upTo: listing.newest };
  const known = items;
  items = new Map();
  append(listing, known);
}

/** Starts afresh, as a new search does. The keyboard keeps its place, which is the list. */
export function replaceList(listing, search) {
  const hadFocus = list.querySelector(':focus-visible');
  items = new Map();
  showList(listing, search);
  scroller.scrollTop = 0;
  aimedAt = -Infinity;
  if (hadFocus) {
    list.querySelector('.row')?.focus();
  }
}

/** Whether new rows would move something that the reader is looking at or reaching for. */
export function isReading() {
  return scroller.scrollTop > 0 || list.querySelector('.details, :focus-visible') !== null || hasSelection(list);
}

export const isAiming = () => performance.now() - aimedAt < AIMING_MILLIS;

export function stopReading() {
  list.querySelectorAll('.row[aria-expanded=true]').forEach((line) => setOpen(line, false));
  list.querySelector(':focus')?.blur();
  getSelection().removeAllRanges();
  scroller.scrollTop = 0;
  aimedAt = -Infinity;
}

function append({ groups, more }, known) {
  groups.forEach((data) => items.set(keyOf(data), known.get(keyOf(data)) ?? group(data, () => view)));
  setChildren(list, [...items.values()]);
  if (items.size && !list.querySelector('.row:focus-visible, .details')) {
    setTabStop(list.querySelector('.row'));
  }
  older.hidden = !more;
  older.textContent = 'Show older entries';
  // Observing anew reports the button even if it never left the view.
  nearEnd.unobserve(older);
  nearEnd.observe(older);
}

async function showOlder() {
  const asked = view;
  try {
    const listing = await ask('entries', { ...asked, skip: items.size });
    if (asked === view) {
      append(listing, items);
    }
  } catch (failure) {
    older.textContent = explain(failure);
  }
}

/** The list is one stop for Tab, and the arrow keys move within it. */
function setTabStop(line) {
  list.querySelector('.row[tabindex="0"]')?.setAttribute('tabindex', '-1');
  line.tabIndex = 0;
}

older.addEventListener('click', showOlder);
list.addEventListener('focusin', ({ target }) => target.matches('.row') && setTabStop(target));
list.addEventListener('pointermove', () => {
  aimedAt = performance.now();
});
list.addEventListener('pointerleave', () => {
  aimedAt = -Infinity;
});
