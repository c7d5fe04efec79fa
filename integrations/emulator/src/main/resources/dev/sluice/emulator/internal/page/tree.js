// One trace: each request, call, message and job under its caller, with a bar for its time.

import { shownSearch } from './api.js';
import { byId, element, logged, span } from './dom.js';
import { counted, duration, number } from './format.js';
import { group, setFolded } from './group.js';
import { dot, entry, pathOf } from './row.js';

const LINKS = {
  BY_TIME: ['by time', 'Its span id names no caller here. Of those that could have called it, only this one was running.'],
  UNCERTAIN: ['caller unknown', 'Its span id names no caller here, and several that could have called it were running.'],
};

const panel = byId('tree');

/** What is drawn. Entries of other traces must not redraw it, which would undo the reader's folds. */
let drawn;

export const treeView = {
  question: 'trace',

  show({ totals, ...tree }) {
    if (drawn !== JSON.stringify(tree)) {
      drawn = JSON.stringify(tree);
      panel.replaceChildren(...(totals.searched ? content(tree) : [missing()]).filter(Boolean));
    }
  },

  clear() {
    drawn = undefined;
    panel.replaceChildren();
  },
};

const missing = () => element('div.notice', {}, element('h2', {}, 'The emulator has no entry of this trace'));

function content({ millis, roots, loose, leftOut, failure, slowest }) {
  const share = (time) => (millis > 0 ? time / millis : 0);
  const placed = (offset) => ({ offset, chart: dot(share(offset)) });

  function branch({ rows, start, link, own, callees }, depth) {
    const [label, title] = LINKS[link] ?? [];
    const item = group(rows, {
      headOptions: {
        offset: start,
        chart: bar([start, start + (rows.head.unit.millis ?? 0)], own, share),
        marks: [label && element('span.mark.link', { title }, label)],
      },
      childOptions: (row) => placed(start + row.offsetMillis),
      callees: callees.map((callee) => ({
        // Its start was rounded down, so an entry of the same millisecond is likely the earlier one.
        offsetMillis: callee.start - start + 1,
        element: element('ol', {}, branch(callee, depth + 1)),
      })),
    });
    item.style.setProperty('--level', depth);
    item.classList.toggle('origin', rows.head.id === failure?.unit.id);
    return item;
  }

  const trace = shownSearch().trace;
  return [
    element(
      'div.findings',
      {},
      element('h2', {}, 'Trace ', logged('id', trace.slice(trace.lastIndexOf('/') + 1)), span('total', duration(millis))),
      failure && finding('failure', 'First failure', failure.unit, describeFailure(failure)),
      slowest && finding('slowest', 'Most time', slowest.unit, [`${duration(slowest.ownMillis)} of its own`]),
    ),
    element('ol.rows', { ariaLabel: 'Calls, each under its caller' }, ...roots.map((root) => branch(root, 0))),
    loose.length > 0 && element('h3', {}, 'In this trace, but under no request'),
    element('ol.rows.loose', {}, ...loose.map((row) => element('li.group', {}, entry(row, placed(row.offsetMillis))))),
    leftOut > 0 && element('p.footnote', {}, `This trace is too large to show whole: ${counted(leftOut, 'row is', 'rows are')} left out, with what is inside.`),
  ];
}

const describeFailure = ({ cause, others }) => [logged('cause', cause), others > 0 && ` (and ${number(others)} more)`];

/** A sentence about a unit, which leads to its row. */
function finding(kind, label, { id, service, unit }, detail) {
  const onclick = () => {
    const line = panel.querySelector(`.row[data-id="${id}"]`);
    for (let item = line.closest('.group'); item; item = item.parentElement.closest('.group')) {
      setFolded(item, false);
    }
    line.focus({ focusVisible: true });
  };
  const place = element('button', { onclick }, logged('name', service.name), ' ', logged('text', pathOf(unit)));
  return element(`p.${kind}`, {}, span('label', label), span('text', place, ' ', ...detail));
}

/** The whole time is pale, and the unit's own parts of it are solid. */
function bar(whole, own, share) {
  const part = (classes, [from, to]) => {
    const made = span(classes);
    Object.assign(made.style, { left: `${100 * share(from)}%`, width: `${100 * share(to - from)}%` });
    return made;
  };
  if (!own) {
    return span('span', part('undivided', whole));
  }
  const title = 'Solid is its own time, and pale is time in the calls under it';
  return element('span.span', { title }, part('whole', whole), ...own.map((times) => part('own', times)));
}
