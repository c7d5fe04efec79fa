// The groups, newest first. The document holds only the pages that the reader has scrolled to.

import { askAboutShown, explain, shownSearch } from './api.js';
import { byId, element, setChildren } from './dom.js';
import { group } from './group.js';
import { showTrace } from './search.js';

const list = byId('groups');
const older = byId('older');

/** The elements by their content, so that an update keeps the groups that have not changed. */
let items = new Map();

const nearEnd = new IntersectionObserver((changes) => changes.at(-1).isIntersecting && showOlder(), {
  root: list.parentElement,
  rootMargin: '600px',
});

export const listView = {
  question: 'entries',

  show(listing) {
    const known = items;
    items = new Map();
    append(listing, known);
    const { newest, matches } = listing.totals;
    byId('no-entries').hidden = newest > 0;
    byId('no-match').hidden = newest === 0 || matches > 0;
  },

  clear() {
    items = new Map();
    list.replaceChildren();
    [older, byId('no-entries'), byId('no-match')].forEach((part) => part.toggleAttribute('hidden', true));
  },
};

function append({ groups, traceSizes, more }, known) {
  for (const data of groups) {
    const hasRelatives = Object.hasOwn(traceSizes, data.trace) && traceSizes[data.trace] > 1;
    const rows = [data.head, ...data.children].map(({ id, matches }) => `${id}${matches ? '+' : '-'}`);
    const key = [...rows, data.childCount, hasRelatives].join();
    items.set(key, known.get(key) ?? group(data, { headOptions: { marks: [hasRelatives && traceButton(data.trace)] } }));
  }
  setChildren(list, [...items.values()]);
  older.hidden = !more;
  older.textContent = 'Show older entries';
  // Observing anew reports the button even if it never left the view.
  nearEnd.unobserve(older);
  nearEnd.observe(older);
}

function traceButton(trace) {
  const onclick = (event) => {
    event.stopPropagation();
    showTrace(trace);
  };
  return element('button.mark.trace', { tabIndex: -1, title: 'Show its whole trace as a tree (v)', onclick }, 'trace');
}

async function showOlder() {
  const asked = shownSearch();
  const known = items;
  try {
    const listing = await askAboutShown('entries', { skip: items.size });
    if (asked === shownSearch() && known === items) {
      append(listing, items);
    }
  } catch (failure) {
    older.textContent = explain(failure);
  }
}

older.addEventListener('click', showOlder);
