import { byId, element } from './dom.js';
import { changeSearch, currentSearch, watchSearch } from './search.js';

/** How many characters an error shows on each side of its position. */
const CONTEXT = 60;

const box = byId('query');
const problem = byId('problem');

export function showProblem({ message, position }) {
  problem.replaceChildren(element('p', {}, message));
  if (position !== undefined) {
    const query = currentSearch().q;
    const [character = ' '] = query.slice(position);
    const end = position + character.length;
    const before = (position > CONTEXT ? '…' : '') + query.slice(Math.max(0, position - CONTEXT), position);
    problem.append(element('pre', {}, before, element('mark', {}, character), query.slice(end, end + CONTEXT)));
    box.ariaInvalid = 'true';
    if (box.value === query) {
      box.setSelectionRange(position, position);
    }
  }
  problem.hidden = false;
}

export function hideProblem() {
  problem.hidden = true;
  box.ariaInvalid = 'false';
}

watchSearch(({ q }) => {
  box.value = q;
});

box.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    changeSearch({ q: box.value });
  } else if (event.key === 'Escape') {
    box.blur();
  }
});

byId('clear-query').addEventListener('click', () => {
  changeSearch({ q: '' });
  box.focus();
});
