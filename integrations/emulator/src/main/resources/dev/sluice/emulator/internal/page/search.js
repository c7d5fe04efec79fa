// What is searched for: the query `q`, the times `from` and `to`, and a `statement`. In place of the
// list, the page shows the tree of a `trace`, or the `view` of costs. The URL is the only home of all.

const NOTHING = { q: '', from: '', to: '', statement: '', trace: '', view: '' };

const listeners = [];

export function currentSearch() {
  const parameters = new URLSearchParams(location.search);
  return Object.fromEntries(Object.keys(NOTHING).map((name) => [name, parameters.get(name) ?? '']));
}

/** Calls the listener now, and after each change. */
export function watchSearch(listener) {
  listeners.push(listener);
  listener(currentSearch());
}

/** `list` is the search of the list that a trace was opened from. */
export function changeSearch(change, list = history.state?.list) {
  const given = Object.entries({ ...currentSearch(), ...change }).filter(([, value]) => value);
  const url = new URL(location.pathname, location.origin);
  url.search = new URLSearchParams(given);
  if (url.href !== location.href) {
    history.pushState({ list }, '', url);
  }
  announce();
}

/** A trace is shown whole at first, whatever was searched for. */
export function showTrace(trace) {
  const search = currentSearch();
  changeSearch({ ...NOTHING, trace }, search.trace ? undefined : search);
}

/** Returns to the list as it was searched before. */
export function leaveView() {
  if (currentSearch().trace) {
    changeSearch({ ...NOTHING, ...history.state?.list });
  } else {
    changeSearch({ view: '' });
  }
}

/** The query and the times stay, so that the costs are those of what was listed. */
export const showCosts = () => changeSearch({ view: 'costs', statement: '', trace: '' });

/** Adjacent terms are ANDed, and OR binds tighter, so the query needs no parentheses. */
export function narrowBy(term) {
  const query = currentSearch().q.trim();
  const separator = query.includes('--') ? '\n' : ' '; // A comment runs to the end of its line.
  const isLast = query === term || query.endsWith(separator + term);
  changeSearch({ q: isLast ? query : (query + separator + term).trim() });
}

/** Takes epoch milliseconds. A bound that is left out is open. */
export function chooseTimes(from, to) {
  const text = (time) => (time === undefined ? '' : new Date(time).toISOString());
  changeSearch({ from: text(from), to: text(to) });
}

function announce() {
  listeners.forEach((listener) => listener(currentSearch()));
}

addEventListener('popstate', announce);
