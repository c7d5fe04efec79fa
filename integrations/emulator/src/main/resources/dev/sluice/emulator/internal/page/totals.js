// The line above the histogram: how much matches, and shortcuts to the usual queries.

import { byId, element, logged } from './dom.js';
import { counted, moment, number } from './format.js';
import { changeSearch, chooseTimes, narrowBy, watchSearch } from './search.js';

/** Matches the entries whose result is FAILED in Unit.java. */
const FAILURES = [
  'httpRequest.status>=500',
  '(jsonPayload.topic=work jsonPayload.outcome=error)',
  '(httpRequest:* jsonPayload.grpcStatus=(2 OR 4 OR 12 OR 13 OR 14 OR 15))',
  '(httpRequest:* jsonPayload.aborted=true jsonPayload.error:*)',
].join(' OR ');

const inBand = (band) => (totals) => totals.histogram.bars.reduce((sum, bar) => sum + (bar[band] ?? 0), 0);

const shortcuts = [
  { band: 'DEBUG', term: 'severity<INFO', names: ['debug', 'debug'] },
  { band: 'INFO', term: 'severity=(INFO OR NOTICE)', names: ['info', 'info'] },
  { band: 'WARNING', term: 'severity=WARNING', names: ['warning'] },
  { band: 'ERROR', term: 'severity>=ERROR', names: ['error'] },
  { band: 'failed', term: FAILURES, names: ['failed request'], count: (totals) => totals.failures },
].map(({ band, term, names, count = inBand(band) }) => ({
  names,
  count,
  button: element(`button.${band}`, { title: term, hidden: true, onclick: () => narrowBy(term) }),
}));

export function showTotals(totals) {
  const stored = totals.searched;
  byId('count').textContent =
    (totals.matches === stored ? '' : `${number(totals.matches)} of `) +
    counted(stored, 'entry', 'entries') +
    (totals.forgotten ? `, ${number(totals.forgotten)} older forgotten` : '');
  for (const { button, count, names } of shortcuts) {
    button.textContent = counted(count(totals), ...names);
    button.hidden = count(totals) === 0;
  }
}

shortcuts.forEach(({ button }) => byId(button.matches('.failed') ? 'failures' : 'legend').append(button));
byId('range').addEventListener('click', () => chooseTimes());

byId('statement').addEventListener('click', () => changeSearch({ statement: '' }));

watchSearch(({ from, to, statement }) => {
  byId('statement').hidden = !statement;
  byId('statement').replaceChildren(logged('text', statement));
  const text = (time) => (Number.isNaN(Date.parse(time)) ? time : moment(Date.parse(time)));
  byId('range').hidden = !from && !to;
  byId('range').textContent = [from && `from ${text(from)}`, to && `to ${text(to)}`].filter(Boolean).join(' ');
});
