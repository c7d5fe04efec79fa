// One entry: its line, and below that its details while it is open.

import { loadDetails } from './details.js';
import { element, hasSelection, logged, span } from './dom.js';
import { clock, counted, duration, fraction } from './format.js';
import { serviceButton } from './services.js';

const TONES = { SUCCEEDED: 'success', REJECTED: 'WARNING', FAILED: 'ERROR', IN_PROGRESS: 'INFO', UNKNOWN: 'DEBUG' };

/** Only the browser knows whether a line fits. All are measured before any is marked, for one layout. */
const clipping = new ResizeObserver((changes) => {
  const isClipped = (part) => part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight + 4;
  const summaries = changes.map(({ target }) => target);
  summaries.filter(({ isConnected }) => !isConnected).forEach((summary) => clipping.unobserve(summary));
  const clipped = summaries.map((summary) => [summary, ...summary.children].some((part) => part.clientWidth && isClipped(part)));
  // A mark takes room from its line, and an observer may not resize what it has just been told of.
  requestAnimationFrame(() => summaries.forEach((summary, index) => summary.parentElement.classList.toggle('clipped', clipped[index])));
});

/**
 * `offset` takes the place of the time of day, `chart` shows that time, and `marks` follow the text.
 */
export function entry(row, { offset, chart, marks = [] } = {}) {
  const text = span('summary', ...summary(row));
  const what = span('what', serviceButton(row.service), text, cutMark(row), row.excluded && excludedMark(), ...marks);
  const line = element(
    `div.row.${row.band}`,
    { role: 'button', tabIndex: -1, ariaExpanded: 'false' },
    time(row, offset),
    element('span.severity', { title: row.severity }, row.severity),
    what,
    row.unit?.millis !== undefined && span('latency', duration(row.unit.millis)),
    chart,
    row.exception && row.exception !== row.message && span('exception', logged('text', row.exception)),
  );
  what.classList.toggle('shortened', row.cut || row.moreFields > 0);
  line.classList.toggle('unit', row.unit !== undefined);
  line.classList.toggle('failed', row.unit?.result === 'FAILED');
  line.classList.toggle('unmatched', !row.matches);
  line.dataset.id = row.id;
  line.addEventListener('click', () => {
    if (!hasSelection(line)) {
      setOpen(line, !isOpen(line));
    }
  });
  clipping.observe(text);
  return element('div.entry', {}, line);
}

export const isOpen = (line) => line.ariaExpanded === 'true';

export function setOpen(line, open) {
  line.ariaExpanded = String(open);
  line.nextElementSibling?.remove();
  if (open) {
    line.after(loadDetails(line.dataset.id));
  }
}

/** A dot on a track, at a share of its length. */
export function dot(share) {
  const track = span('timeline');
  track.style.setProperty('--at', `${100 * Math.min(1, share)}%`);
  return track;
}

export const pathOf = ({ target }) => target.replace(/^https?:\/\/[^/?#]*(?=\/)/, '');

function time(row, offset) {
  const parts = offset === undefined ? [clock(row.time), span('fraction', fraction(row.time))] : [`+${duration(offset)}`];
  return element('span.time', { title: clock(row.time) + fraction(row.time) }, ...parts);
}

function summary({ unit, topic, message, fields }) {
  const parts = unit ? describe(unit) : [topic && span('topic', logged('text', topic)), logged('message', message)];
  const pairs = fields.length > 0 && span('pairs', ...spaced(fields.map(field)));
  return spaced([...parts, pairs]);
}

const spaced = (parts) => parts.filter(Boolean).flatMap((part) => [part, ' ']);

/** Every second piece was logged, and has its own direction. The first of those is the key. */
const field = (pieces) =>
  span('field', ...pieces.map((piece, index) => (index % 2 ? logged(index === 1 ? 'key' : 'text', piece) : piece)));

function describe(unit) {
  const status = unit.result === 'IN_PROGRESS' ? 'in progress' : unit.status === '0' ? '···' : unit.status;
  return [logged(`status.${TONES[unit.result]}`, status), logged('method', unit.method), logged('url', pathOf(unit))];
}

function cutMark({ moreFields }) {
  const label = moreFields ? `+${counted(moreFields, 'field')}` : 'more';
  return element('span.mark.cut', { title: 'This row is cut. Open it to see all of it.' }, label);
}

const excludedMark = () =>
  element('span.mark.excluded', { title: 'The query excludes it. It stays to show where other rows belong.' }, 'excluded, kept for context');
