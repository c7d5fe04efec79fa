// Keeps the page in step with the search and with the emulator.

import './theme.js';
import { Refusal, ask, explain, setShownSearch, shownSearch } from './api.js';
import { costsView } from './costs.js';
import { byId } from './dom.js';
import { clock, number } from './format.js';
import { showHistogram } from './histogram.js';
import { onKey } from './keys.js';
import { listView } from './list.js';
import { hideProblem, showProblem } from './query-box.js';
import { isAiming, isReading, resetTabStop, restartReading, stopReading } from './reading.js';
import { chooseTimes, currentSearch, leaveView, showCosts, watchSearch } from './search.js';
import { showServices } from './services.js';
import { showTotals } from './totals.js';
import { treeView } from './tree.js';

const POLL_MILLIS = 400;

/** The page rests this many times as long as an update took, to leave the CPU to the service. */
const REST = 4;

const VIEWS = [listView, treeView, costsView];
const viewOf = ({ trace, view }) => (trace ? treeView : view === 'costs' ? costsView : listView);

/** The search is `due`, `asked`, `shown` or `refused`. It is due again if no answer came. */
let state = 'due';
let paused = false;
let newMatches = 0;

/** The emulator's process when it last answered. The rows may be from an earlier one. */
let run;

/** Aborted when the search changes, so that a late answer to an earlier one is never shown. */
let searching = new AbortController();

const isOutdated = () => shownSearch().run !== undefined && shownSearch().run !== run;
const isHeld = () => paused || isReading();
const mayMove = () => !isHeld() && !isAiming();

function setState(next) {
  state = next;
  document.body.dataset.search = next;
}

async function search() {
  searching.abort();
  searching = new AbortController();
  setState('asked');
  // The entries up to a pause went with their process.
  paused &&= !isOutdated();
  const asked = currentSearch();
  const upTo = paused ? shownSearch().upTo : undefined;
  try {
    const answer = await ask(viewOf(asked).question, { ...asked, upTo }, searching.signal);
    hideProblem();
    restartReading(() => {
      VIEWS.forEach((view) => view.clear());
      show(answer, asked);
    });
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
  const { upTo } = shownSearch();
  const status = await ask('status', wasShown ? { ...asked, upTo: isOutdated() ? 0 : upTo } : {}, signal);
  noteRun(status.run);
  const exports = Object.entries(status.environment).map(([name, value]) => `export ${name}=${value}`).join('\n');
  if (byId('exports').textContent !== exports) {
    byId('exports').textContent = exports;
  }
  if (state === 'due' || (wasShown && isOutdated() && !isHeld())) {
    // Not awaited: the next poll sees that it is running.
    search();
  } else if (wasShown && (isOutdated() || status.newest > upTo)) {
    const answer = mayMove() && (await ask(viewOf(asked).question, { ...asked, run }, signal));
    if (answer && mayMove()) {
      show(answer, asked);
    } else {
      newMatches = status.newMatches;
    }
  }
}

function noteRun(answered) {
  if (run !== undefined && run !== answered) {
    byId('restart-time').textContent = clock(Date.now());
    byId('restarted').hidden = false;
  }
  run = answered;
}

function show(answer, asked) {
  const view = viewOf(asked);
  noteRun(answer.run);
  setShownSearch({ ...asked, run, upTo: answer.totals.newest });
  setState('shown');
  newMatches = 0;
  document.body.dataset.view = view.question;
  showServices(answer.totals.services);
  showTotals(answer.totals);
  showHistogram(answer.totals.histogram);
  view.show(answer);
  resetTabStop();
  showLiveness();
}

function showLiveness() {
  const label = paused ? 'Paused' : isReading() ? 'On hold' : 'Live';
  byId('live').classList.toggle('live', !isHeld());
  byId('live').textContent = isHeld() && newMatches ? `${label}, ${number(newMatches)} new` : label;
  byId('outdated').hidden = !isOutdated();
}

function setPaused(next) {
  paused = next;
  if (!paused) {
    stopReading();
  }
  showLiveness();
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

// Goes by the label, since the click itself may have ended the reading by taking the focus.
byId('live').addEventListener('click', () => setPaused(byId('live').classList.contains('live')));
onKey('p', () => setPaused(!paused));

for (const type of ['click', 'keyup', 'scroll']) {
  document.querySelector('main').addEventListener(type, showLiveness);
}

byId('clear-list').addEventListener('click', () => chooseTimes(Date.now()));
byId('back').addEventListener('click', leaveView);
byId('open-costs').addEventListener('click', showCosts);
byId('dismiss').addEventListener('click', () => byId('restarted').toggleAttribute('hidden', true));

watchSearch(({ q }) => {
  document.title = q ? `${q} · Sluice` : 'Sluice';
  search();
});
poll();
