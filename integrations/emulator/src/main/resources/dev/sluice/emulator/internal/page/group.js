// A unit with the entries that are nested under it, or an entry on its own.

import { askAboutShown, explain } from './api.js';
import { element, setChildren } from './dom.js';
import { counted } from './format.js';
import { dot, entry } from './row.js';

/** The most entries that one click brings in, as in RowGroup.java. */
const PAGE = 500;

/**
 * `headOptions` are those of `entry`, and `childOptions` returns them for a child. `callees` are
 * elements that stand among the children, each at its `offsetMillis`.
 */
export function group(data, { headOptions, childOptions = withinHead(data.head), callees = [] }) {
  const { head, interim, trace } = data;
  const item = element('li.group', {}, entry(head, headOptions), interim && entry(interim));
  item.dataset.trace = trace;
  if (data.childCount === 0 && callees.length === 0) {
    return item;
  }
  const body = element('div.children');
  const fold = element('button.fold', {
    tabIndex: -1,
    ariaLabel: 'What is inside it',
    ariaExpanded: 'true',
    onclick: () => setFolded(item, fold.ariaExpanded === 'true'),
  });

  /** The entries that have been loaded, by their position among all of the unit's. */
  const loaded = new Map();
  let { childCount, abridged } = data;

  function show(rows) {
    rows
      .filter(({ position }) => !loaded.has(position))
      .forEach((row) => loaded.set(row.position, { ...row, element: entry(row, childOptions(row)) }));
    const parts = [];
    let next = 0;
    for (const row of [...loaded.values()].sort((a, b) => a.position - b.position)) {
      if (abridged && row.position > next) {
        parts.push({ offsetMillis: row.offsetMillis, element: gap(next, row.position - next) });
      }
      parts.push(row);
      next = row.position + 1;
    }
    // What only the query has left out is offered once, at the end.
    const [from, missing] = abridged ? [next, childCount - next] : [0, childCount - loaded.size];
    if (missing > 0) {
      parts.push({ offsetMillis: Infinity, element: gap(from, missing) });
    }
    setChildren(body, [...parts, ...callees].sort((a, b) => a.offsetMillis - b.offsetMillis).map((part) => part.element));
  }

  function gap(from, size) {
    const amount = size > PAGE ? `${PAGE} of ${counted(size, 'more entry', 'more entries')}` : counted(size, 'more entry', 'more entries');
    const button = element('button.more', { tabIndex: -1 }, `Show ${amount}`);
    button.addEventListener('click', async () => {
      try {
        const page = await askAboutShown('children', { id: head.id, skip: from });
        if (page.childCount !== childCount) {
          loaded.clear(); // The emulator has forgotten some, which moves the positions of the others.
        }
        const hadFocus = button.matches(':focus-visible');
        const rows = abridged ? page.children.slice(0, size) : page.children;
        childCount = page.childCount;
        abridged = true;
        show(rows);
        if (hadFocus) {
          loaded.get(from)?.element.firstElementChild.focus();
        }
      } catch (failure) {
        button.textContent = explain(failure);
      }
    });
    return button;
  }

  item.append(fold, body);
  show(data.children);
  return item;
}

/** Shows how far into its unit an entry was logged. */
const withinHead = ({ unit }) => ({ offsetMillis }) => ({
  offset: offsetMillis,
  chart: unit.millis > 0 && dot(offsetMillis / unit.millis),
});

export function setFolded(item, folded) {
  const children = item.querySelector(':scope > .children');
  if (children) {
    if (folded && children.contains(document.activeElement)) {
      item.querySelector('.row').focus();
    }
    children.hidden = folded;
    item.querySelector('.fold').ariaExpanded = String(!folded);
  }
}
