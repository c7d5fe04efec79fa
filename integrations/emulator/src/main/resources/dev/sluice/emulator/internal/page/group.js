// A request with the entries that are nested under it, or an entry on its own.

import { ask, explain } from './api.js';
import { element, setChildren } from './dom.js';
import { counted } from './format.js';
import { entry } from './row.js';

/** `view` returns the parameters of the listing that is shown. */
export function group({ head, children, childCount }, view) {
  const item = element('li.group', {}, entry(head));
  if (childCount === 0) {
    return item;
  }
  const entries = new Map();
  const rows = element('div');
  const more = element('button.more', { tabIndex: -1, onclick: showMore });
  const fold = element('button.fold', {
    tabIndex: -1,
    ariaLabel: `The request's ${counted(childCount, 'entry', 'entries')}`,
    ariaExpanded: 'true',
    onclick: () => setFolded(item, fold.ariaExpanded === 'true'),
  });

  // The listing brings only those that match. Pages of all children then take their place.
  let paged = [];

  function show(shown) {
    shown.filter(({ id }) => !entries.has(id)).forEach((row) => entries.set(row.id, entry(row, head)));
    setChildren(rows, shown.map(({ id }) => entries.get(id)));
    more.textContent = `Show ${counted(childCount - shown.length, 'more entry', 'more entries')} of this request`;
    if (shown.length >= childCount) {
      if (document.activeElement === more) {
        rows.lastElementChild.firstElementChild.focus();
      }
      more.remove();
    }
  }

  async function showMore() {
    try {
      const before = paged;
      const page = await ask('children', { ...view(), id: head.id, skip: before.length });
      paged = [...before, ...page.children];
      childCount = page.childCount;
      show(paged);
    } catch (failure) {
      more.textContent = explain(failure);
    }
  }

  item.append(fold, element('div.children', {}, rows, more));
  show(children);
  return item;
}

export function setFolded(item, folded) {
  const children = item.querySelector('.children');
  if (children) {
    if (folded && children.contains(document.activeElement)) {
      item.querySelector('.row').focus();
    }
    children.hidden = folded;
    item.querySelector('.fold').ariaExpanded = String(!folded);
  }
}
