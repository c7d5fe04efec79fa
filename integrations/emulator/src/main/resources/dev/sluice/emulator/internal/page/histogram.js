// Entries over time. A click, a drag or Enter narrows the search to the times of some bars.

import { byId, element, span } from './dom.js';
import { duration, moment, number } from './format.js';
import { chooseTimes } from './search.js';

const BANDS = ['ERROR', 'WARNING', 'INFO', 'DEBUG'];

const chart = byId('bars');
let shown;

/** While the pointer is down, the bar where it went down. The chart stands still meanwhile. */
let anchor;

const totalOf = (counts) => Object.values(counts).reduce((sum, count) => sum + count, 0);
const timeOf = (index) => shown.start + index * shown.step;

export function showHistogram(histogram) {
  if (anchor !== undefined) {
    return;
  }
  shown = histogram;
  const { bars, step } = histogram;
  const focused = [...chart.children].indexOf(document.activeElement);
  const tallest = Math.max(1, ...bars.map(totalOf));
  chart.replaceChildren(...bars.map((counts, index) => bar(counts, index, tallest)));
  byId('axis').replaceChildren();
  if (bars.length) {
    chart.lastElementChild.tabIndex = 0;
    chart.children[Math.min(focused, bars.length - 1)]?.focus();
    const labels = [moment(timeOf(0)), `${duration(step)} a bar`, moment(timeOf(bars.length))];
    byId('axis').append(...labels.map((label) => span('label', label)));
  }
}

function bar(counts, index, tallest) {
  const bands = BANDS.filter((band) => counts[band]);
  const amounts = bands.map((band) => `${number(counts[band])} ${band.toLowerCase()}`);
  const label = `${moment(timeOf(index))}: ${amounts.join(', ') || 'no entries'}`;
  const parts = bands.map((band) => {
    const part = span(band);
    part.style.height = `${(100 * counts[band]) / tallest}%`;
    return part;
  });
  return element('div.bar', { role: 'button', tabIndex: -1, title: label, ariaLabel: label }, ...parts);
}

function indexAt({ clientX }) {
  const { left, width } = chart.getBoundingClientRect();
  const index = Math.floor(((clientX - left) / width) * shown.bars.length);
  return Math.max(0, Math.min(index, shown.bars.length - 1));
}

const draggedOver = (event) => [anchor, indexAt(event)].sort((a, b) => a - b);

function highlight(first, last) {
  [...chart.children].forEach((bar, index) => bar.classList.toggle('chosen', first <= index && index <= last));
}

const choose = (first, last) => chooseTimes(timeOf(first), timeOf(last + 1));

chart.addEventListener('pointerdown', (event) => {
  if (event.button === 0 && shown?.bars.length) {
    anchor = indexAt(event);
    chart.setPointerCapture(event.pointerId);
  }
});

chart.addEventListener('pointermove', (event) => {
  if (anchor !== undefined) {
    highlight(...draggedOver(event));
  }
});

chart.addEventListener('pointerup', (event) => {
  if (anchor !== undefined) {
    choose(...draggedOver(event));
  }
});

chart.addEventListener('lostpointercapture', () => {
  anchor = undefined;
  highlight(-1, -1);
});

chart.addEventListener('keydown', (event) => {
  const index = [...chart.children].indexOf(event.target);
  const actions = {
    ArrowLeft: () => chart.children[index - 1]?.focus(),
    ArrowRight: () => chart.children[index + 1]?.focus(),
    Enter: () => choose(index, index),
    ' ': () => choose(index, index),
  };
  actions[event.key]?.();
});
