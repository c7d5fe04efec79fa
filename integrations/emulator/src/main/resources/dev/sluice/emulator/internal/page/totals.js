// The line above the histogram: how much matches, and shortcuts to the usual queries.

import { byId, element } from './dom.js';
import { counted, moment, number } from './format.js';
import { chooseTimes, narrowBy, watchSearch } from './search.js';

const inBand = (band) => (listing) => listing.histogram.bars.reduce((sum, bar) => sum + (bar[band] ?? 0), 0);

const shortcuts = [
  { band: 'DEBUG', term: 'severity<INFO', names: ['debug', 'debug'] },
  { band: 'INFO', term: 'severity=(INFO OR NOTICE)', names: ['info', 'info'] },
  { band: 'WARNING', term: 'severity=WARNING', names: ['warning'] },
  { band: 'ERROR', term: 'severity>=ERROR', names: ['error'] },
  { band: 'failed', term: 'httpRequest.status>=500', names: ['failed request'], count: (listing) => listing.failedRequests },
].map(({ band, term, names, count = inBand(band) }) => ({
  names,
  count,
  button: element(`button.${band}`, { title: term, hidden: true, onclick: () => narrowBy(term) }),
}));

export function showTotals(listing) {
  const stored = listing.newest - listing.forgotten;
  byId('count').textContent =
    (listing.matches === stored ? '' : `${number(listing.matches)} of `) +
    counted(stored, 'entry', 'entries') +
    (listing.forgotten ? `, ${number(listing.forgotten)} older forgotten` : '');
  for (const { button, count, names } of shortcuts) {
    button.textContent = counted(count(listing), ...names);
    button.hidden = count(listing) === 0;
  }
}

shortcuts.forEach(({ button }) => byId(button.matches('.failed') ? 'failures' : 'legend').append(button));
byId('range').addEventListener('click', () => chooseTimes());

watchSearch(({ from, to }) => {
  const text = (time) => (Number.isNaN(Date.parse(time)) ? time : moment(Date.parse(time)));
  byId('range').hidden = !from && !to;
  byId('range').textContent = [from && `from ${text(from)}`, to && `to ${text(to)}`].filter(Boolean).join(' ');
});
