// The keyboard. The dialog in index.html lists these keys.

import { byId } from './dom.js';
import { setFolded } from './group.js';
import { isOpen, setOpen } from './row.js';
import { leaveView, showCosts, showTrace } from './search.js';

const STOPS = '.row, .more, .details summary, .details .value[role=button]';

const list = document.querySelector('main');

/** Each takes the focused element and the event. One that returns false leaves the key to the browser. */
const KEYS = {
  '/': () => byId('query').focus(),
  '?': () => byId('help').showModal(),
  s: (focused) => focused.closest('.entry')?.querySelector('.several-services .service')?.click(),
  v: viewTrace,
  $: showCosts,
  b: leaveView,
  c: () => byId('clear-list').click(),
  t: () => byId('theme').click(),
  j: (focused) => move(focused, 1),
  k: (focused) => move(focused, -1),
  ArrowDown: (focused) => move(focused, 1),
  ArrowUp: (focused) => move(focused, -1),
  Home: () => stops().at(0)?.focus(),
  End: () => stops().at(-1)?.focus(),
  ArrowLeft: (focused) => fold(focused, true),
  ArrowRight: (focused) => fold(focused, false),
  Enter: press,
  ' ': press,
  Escape: leave,
};

export function onKey(key, action) {
  KEYS[key] = action;
}

const stops = () => [...list.querySelectorAll(STOPS)].filter((stop) => stop.checkVisibility());

function move(focused, by) {
  const all = stops();
  const from = all.includes(focused) ? focused : focused.closest('.entry')?.firstElementChild;
  (from ? all[all.indexOf(from) + by] : list.querySelector('.row[tabindex="0"]'))?.focus();
}

function fold(focused, folded) {
  if (focused.matches('summary')) {
    focused.parentElement.open = !folded;
  } else if (focused.matches('.group :is(.row, .more)')) {
    setFolded(focused.closest('.group'), folded);
  }
  return focused.matches('summary, .row, .more, .bar');
}

function viewTrace(focused) {
  const trace = focused.closest('.group')?.dataset.trace;
  if (trace) {
    showTrace(trace);
  }
}

function press(focused, { shiftKey }) {
  const isOurs = focused.matches('.row, .value');
  if (isOurs) {
    getSelection().removeAllRanges();
    focused.dispatchEvent(new MouseEvent('click', { shiftKey }));
  }
  return isOurs;
}

function leave(focused) {
  const line = focused.closest('.entry')?.firstElementChild;
  if (line && isOpen(line)) {
    line.focus();
    setOpen(line, false);
  } else {
    focused.blur();
  }
}

document.addEventListener('keydown', (event) => {
  const isForBrowser = event.ctrlKey || event.metaKey || event.altKey || event.target.closest('textarea, dialog');
  if (!isForBrowser && Object.hasOwn(KEYS, event.key) && KEYS[event.key](event.target, event) !== false) {
    event.preventDefault();
  }
});

byId('open-help').addEventListener('click', KEYS['?']);
