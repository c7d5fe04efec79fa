import { byId, element } from './dom.js';
import { changeSearch, currentSearch, watchSearch } from './search.js';

/** How many characters an error shows on each side of its position. */
const CONTEXT = 60;

const box = byId('query');
const problem = byId('problem');

export function showProblem({ message, position, hint }) {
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
  if (hint) {
    const onclick = () => {
      changeSearch({ q: hint.query });
      box.focus();
    };
    problem.prepend(element('p.hint', {}, 'Did you mean ', element('button', { title: hint.query, onclick }, hint.word), '?'));
  }
  problem.hidden = false;
}

export function hideProblem() {
  problem.hidden = true;
  box.ariaInvalid = 'false';
}

/** The query that was last put in the box. While it stays the same, what is being typed stays too. */
let applied;

watchSearch(({ q }) => {
  if (q !== applied) {
    box.value = q;
  }
  applied = q;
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
  box.value = '';
  changeSearch({ q: '' });
  box.focus();
});
