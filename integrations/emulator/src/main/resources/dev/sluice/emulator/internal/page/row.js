// One entry: its line, and below that its details while it is open.

import { loadDetails } from './details.js';
import { element, hasSelection, span } from './dom.js';
import { clock, duration, fraction } from './format.js';

/** `parent` is the row of the request that this one is nested under, if any. */
export function entry(row, parent) {
  const line = element(
    `div.row.${row.band}`,
    { role: 'button', tabIndex: -1, ariaExpanded: 'false' },
    time(row, parent),
    element('span.severity', { title: row.severity }, row.severity),
    span('summary', ...summary(row)),
    parent ? timeline(row, parent) : latency(row.request),
    row.exception && row.exception !== row.message && span('exception', row.exception),
  );
  line.classList.toggle('unmatched', !row.matches);
  line.dataset.id = row.id;
  line.addEventListener('click', () => {
    if (!hasSelection(line)) {
      setOpen(line, !isOpen(line));
    }
  });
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

function time(row, parent) {
  const parts = parent ? [`+${duration(row.offsetMillis)}`] : [clock(row.time), span('fraction', fraction(row.time))];
  return element('span.time', { title: clock(row.time) + fraction(row.time) }, ...parts);
}

function summary({ request, topic, message, fields }) {
  const parts = request ? describe(request) : [topic && span('topic', topic), span('message', message)];
  const pairs = fields.map(([key, value]) => span('field', span('key', `${key}=`), value));
  return [...parts, ...pairs].filter(Boolean).flatMap((part) => [part, ' ']);
}

function describe({ method, url, status }) {
  const band = status >= 500 ? 'ERROR' : status >= 400 ? 'WARNING' : status ? 'success' : 'DEBUG';
  const path = url.replace(/^https?:\/\/[^/?#]*(?=\/)/, '');
  return [span(`status.${band}`, status ? String(status) : '···'), span('method', method), span('url', path)];
}

function latency(request) {
  return request?.latencyMillis !== undefined && span('latency', duration(request.latencyMillis));
}

/** Shows how far into its request an entry was logged. */
function timeline({ offsetMillis }, { request }) {
  if (!(request.latencyMillis > 0)) {
    return false;
  }
  const track = span('timeline');
  track.style.setProperty('--at', `${100 * Math.min(1, offsetMillis / request.latencyMillis)}%`);
  return track;
}
