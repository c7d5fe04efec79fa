/** An answer other than 200. `position` is set if the fault is in the query. */
export class Refusal extends Error {
  constructor({ error, position }) {
    super(error);
    this.position = position;
  }
}

/** Asks the emulator a question that Api.java answers. */
export async function ask(question, parameters, signal) {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const response = await fetch(`api/${question}?${new URLSearchParams(given)}`, { signal });
  const answer = await response.json();
  if (!response.ok) {
    throw new Refusal(answer);
  }
  return answer;
}

export const explain = (failure) => (failure instanceof Refusal ? failure.message : 'The emulator does not answer');
