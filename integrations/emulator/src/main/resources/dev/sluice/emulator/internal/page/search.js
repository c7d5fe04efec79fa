// What is searched for: the query `q`, and the times `from` and `to`. The URL is its only home.

const listeners = [];

export function currentSearch() {
  const parameters = new URLSearchParams(location.search);
  return Object.fromEntries(['q', 'from', 'to'].map((name) => [name, parameters.get(name) ?? '']));
}

/** Calls the listener now, and after each change. */
export function watchSearch(listener) {
  listeners.push(listener);
  listener(currentSearch());
}

export function changeSearch(change) {
  const given = Object.entries({ ...currentSearch(), ...change }).filter(([, value]) => value);
  const url = new URL(location.pathname, location.origin);
  url.search = new URLSearchParams(given);
  if (url.href !== location.href) {
    history.pushState(null, '', url);
  }
  announce();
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
