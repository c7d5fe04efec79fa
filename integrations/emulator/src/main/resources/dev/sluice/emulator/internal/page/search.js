// What is searched for: the query `q`, the times `from` and `to`, and the `trace` whose tree is
// shown. The URL is its only home.

const listeners = [];

export function currentSearch() {
  const parameters = new URLSearchParams(location.search);
  return Object.fromEntries(['q', 'from', 'to', 'trace'].map((name) => [name, parameters.get(name) ?? '']));
}

/** Calls the listener now, and after each change. */
export function watchSearch(listener) {
  listeners.push(listener);
  listener(currentSearch());
}

/** `list` is the search of the list that another view was opened from. */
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
  changeSearch({ q: '', from: '', to: '', trace }, search.trace ? undefined : search);
}

/** Returns to the list as it was searched before. */
export function leaveView() {
  if (currentSearch().trace) {
    changeSearch({ q: '', from: '', to: '', ...history.state?.list, trace: '' });
  }
}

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
