/** An answer other than 200. `position` is set if the fault is in the query, and `hint` may mend it. */
export class Refusal extends Error {
  constructor({ error, position, hint }) {
    super(error);
    Object.assign(this, { position, hint });
  }
}

/** Asks the emulator a question that Api.java answers. The answer's `run` tells the emulator's process. */
export async function ask(question, parameters, signal) {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const response = await fetch(`api/${question}?${new URLSearchParams(given)}`, { signal });
  const answer = await response.json();
  // An answer that had already arrived whole is not always aborted.
  signal?.throwIfAborted();
  if (!response.ok) {
    throw new Refusal(answer);
  }
  return { ...answer, run: response.headers.get('Emulator-Run') };
}

export const explain = (failure) => (failure instanceof Refusal ? failure.message : 'The emulator does not answer');

/** The search that is shown, with the `run` and the `upTo` that make its ids and pages hold. */
let shown = {};

export const shownSearch = () => shown;

export function setShownSearch(search) {
  shown = search;
}

export const askAboutShown = (question, parameters) => ask(question, { ...shown, ...parameters });
