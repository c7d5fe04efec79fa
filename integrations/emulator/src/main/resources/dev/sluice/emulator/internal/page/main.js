// Keeps the page in step with the search and with the emulator.

import './keys.js';
import './theme.js';
import { Refusal, ask, explain } from './api.js';
import { byId } from './dom.js';
import { number } from './format.js';
import { showHistogram } from './histogram.js';
import { isAiming, isReading, replaceList, showList, stopReading } from './list.js';
import { hideProblem, showProblem } from './query-box.js';
import { chooseTimes, currentSearch, watchSearch } from './search.js';
import { showTotals } from './totals.js';

const POLL_MILLIS = 400;

/** The page rests this many times as long as an update took, to leave the CPU to the service. */
const REST = 4;

/** The emulator's process. Ids mean nothing in another one. */
let run;

/** The id of the last entry that the shown listing has searched. */
let newest;

/** The search is `due`, `asked`, `shown` or `refused`. It is due again if no answer came. */
let state = 'due';
let paused = false;
let newMatches = 0;

/** Aborted when the search changes, so that a late answer to an earlier one is never shown. */
let searching = new AbortController();

function setState(next) {
  state = next;
  document.body.dataset.search = next;
}

async function search() {
  searching.abort();
  searching = new AbortController();
  setState('asked');
  const asked = currentSearch();
  try {
    const listing = await ask('entries', { ...asked, upTo: paused ? newest : undefined }, searching.signal);
    hideProblem();
    replaceList(listing, asked);
    show(listing);
  } catch (failure) {
    if (failure instanceof Refusal) {
      setState('refused');
      showProblem(failure);
    } else if (failure.name !== 'AbortError') {
      setState('due');
    }
  }
}

async function update() {
  const { signal } = searching;
  const asked = currentSearch();
  const wasShown = state === 'shown';
  const status = await ask('status', wasShown ? { ...asked, upTo: newest } : {}, signal);
  const restarted = run !== undefined && run !== status.run;
  if (run !== status.run) {
    run = status.run;
    const exports = Object.entries(status.environment).map(([name, value]) => `export ${name}=${value}`);
    byId('exports').textContent = exports.join('\n');
  }
  if (restarted || state === 'due') {
    paused &&= !restarted;
    await search();
  } else if (wasShown && status.newest > newest) {
    const listing = mayMove() && (await ask('entries', asked, signal));
    if (listing && mayMove()) {
      showList(listing, asked);
      show(listing);
    } else {
      newMatches = status.newMatches;
    }
  }
}

const isHeld = () => paused || isReading();
const mayMove = () => !isHeld() && !isAiming();

function show(listing) {
  setState('shown');
  newest = listing.newest;
  newMatches = 0;
  showTotals(listing);
  showHistogram(listing.histogram);
  byId('no-entries').hidden = newest > 0;
  byId('no-match').hidden = newest === 0 || listing.matches > 0;
  showLiveness();
}

function showLiveness() {
  const label = paused ? 'Paused' : isReading() ? 'On hold' : 'Live';
  byId('live').classList.toggle('live', !isHeld());
  byId('live').textContent = isHeld() && newMatches ? `${label}, ${number(newMatches)} new` : label;
}

async function poll() {
  const start = performance.now();
  if (!document.hidden) {
    try {
      await update();
      byId('offline').hidden = true;
    } catch (failure) {
      byId('offline').textContent = `${explain(failure)}. This page keeps trying.`;
      byId('offline').hidden = failure.name === 'AbortError';
    }
    showLiveness();
  }
  setTimeout(poll, Math.min(5000, Math.max(POLL_MILLIS, REST * (performance.now() - start))));
}

byId('live').addEventListener('click', () => {
  // Goes by the label, since the click itself may have ended the reading by taking the focus.
  paused = byId('live').classList.contains('live');
  if (!paused) {
    stopReading();
  }
  showLiveness();
});

for (const type of ['click', 'keyup', 'scroll']) {
  document.querySelector('main').addEventListener(type, showLiveness);
}

byId('clear-list').addEventListener('click', () => chooseTimes(Date.now()));

watchSearch(({ q }) => {
  document.title = q ? `${q} · Sluice` : 'Sluice';
  search();
});
poll();
