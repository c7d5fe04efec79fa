// What the reader is doing in the view below the header, which must not move under them.

import { hasSelection } from './dom.js';
import { setOpen } from './row.js';

/** How long after the pointer last moved over the rows it is taken to aim at one. */
const AIMING_MILLIS = 1200;

const main = document.querySelector('main');
let aimedAt = -Infinity;

/** Whether new rows would move something that the reader is looking at or reaching for. */
export function isReading() {
  return main.scrollTop > 0 || main.querySelector('.details, :focus-visible') !== null || hasSelection(main);
}

export const isAiming = () => performance.now() - aimedAt < AIMING_MILLIS;

export function stopReading() {
  main.querySelectorAll('.row[aria-expanded=true]').forEach((line) => setOpen(line, false));
  main.querySelector(':focus')?.blur();
  getSelection().removeAllRanges();
  main.scrollTop = 0;
  aimedAt = -Infinity;
}

/** Draws a view afresh, as for a new search. The keyboard keeps its place, which is the rows. */
export function restartReading(draw) {
  const hadFocus = main.querySelector(':focus-visible');
  draw();
  main.scrollTop = 0;
  aimedAt = -Infinity;
  if (hadFocus) {
    main.querySelector('.row')?.focus();
  }
}

/** Makes the first row the stop for Tab, unless the reader is at another. */
export function resetTabStop() {
  if (main.querySelector('.row') && !main.querySelector('.row:focus-visible, .details')) {
    setTabStop(main.querySelector('.row'));
  }
}

/** The rows are one stop for Tab, and the arrow keys move within them. */
function setTabStop(line) {
  main.querySelector('.row[tabindex="0"]')?.setAttribute('tabindex', '-1');
  line.tabIndex = 0;
}

main.addEventListener('focusin', ({ target }) => target.matches('.row') && setTabStop(target));
main.addEventListener('pointermove', ({ target }) => {
  aimedAt = target.closest('ol') ? performance.now() : -Infinity;
});
main.addEventListener('pointerleave', () => {
  aimedAt = -Infinity;
});
