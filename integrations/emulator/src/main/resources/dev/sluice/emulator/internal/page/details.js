// All of an entry: its stack trace, and its fields as a tree.

import { askAboutShown, explain } from './api.js';
import { element, hasSelection, logged, span } from './dom.js';
import { counted } from './format.js';
import { changeSearch, narrowBy, showTrace } from './search.js';
import { stackTrace } from './stack-trace.js';

/** A branch with more fields than this starts folded, and so does one that is deeper. */
const MOST_UNFOLDED = 16;
const DEEPEST_UNFOLDED = 2;

/** These are the same in most entries. */
const FOLDED = ['resource', 'serviceContext', 'context'];

/** Returns a panel at once, and fills it when the emulator has answered. */
export function loadDetails(id) {
  const panel = element('div.details');
  askAboutShown('entry', { id }).then(
    (details) => panel.append(...content(details)),
    (failure) => panel.append(element('p', { role: 'alert' }, explain(failure))),
  );
  return panel;
}

function content({ stackTrace: stack, fields }) {
  const trace = fields.find(({ name }) => name === 'trace');
  const actions = element(
    'div.actions',
    {},
    trace && element('button', { onclick: () => showTrace(trace.value) }, 'Show this trace'),
    copyButton('Copy as JSON', () => JSON.stringify(plain({ kind: 'OBJECT', children: fields }), null, 2)),
    stack && copyButton('Copy stack trace', () => stack),
  );
  return [stack && stackTrace(stack), ...fields.map((field) => node(field, 0, stack)), actions].filter(Boolean);
}

const showOnly = (q) => changeSearch({ q, from: '', to: '' });

/** The stack trace stands above the tree, so its field shows only the first line. */
function node(field, depth, stack) {
  if (field.children.length) {
    return branch(field, depth, stack);
  }
  return leaf(stack && field.value === stack ? { ...field, value: stack.replace(/\r?\n.+/s, ' …') } : field);
}

/** Makes its children when it is first unfolded, since a payload can have thousands. */
function branch({ name, kind, children }, depth, stack) {
  const size = counted(children.length, kind === 'LIST' ? 'item' : 'field');
  const body = element('div.fields');
  const open = depth < DEEPEST_UNFOLDED && children.length <= MOST_UNFOLDED && !FOLDED.includes(name);
  const made = element('details', { open }, element('summary', {}, span('name', logged('text', name)), span('size', size)), body);
  const fill = () => {
    if (made.open && !body.hasChildNodes()) {
      children.forEach((child) => body.append(node(child, depth + 1, stack)));
    }
  };
  made.addEventListener('toggle', fill);
  fill();
  return made;
}

function leaf({ name, kind, value, filter }) {
  const text = logged(`value.${kind}`, value || '""');
  const line = element('div.leaf', {}, span('name', logged('text', name)), text);
  if (filter) {
    const exclude = () => narrowBy(`-${filter}`);
    Object.assign(text, { role: 'button', tabIndex: -1, title: `Filter by ${filter}` });
    text.addEventListener('click', (event) => {
      if (event.shiftKey) {
        exclude();
      } else if (!hasSelection(text)) {
        // An entry that is shown only for its request's sake would fail the two terms together.
        const isUnmatched = text.closest('.entry').querySelector('.row.unmatched');
        (isUnmatched ? showOnly : narrowBy)(filter);
      }
    });
    line.append(element('button.exclude', { tabIndex: -1, title: `-${filter}`, onclick: exclude }, 'exclude'));
  }
  return line;
}

function plain({ kind, value, children }) {
  switch (kind) {
    case 'OBJECT':
      return Object.fromEntries(children.map((child) => [child.name, plain(child)]));
    case 'LIST':
      return children.map(plain);
    case 'STRING':
      return value;
    default:
      return JSON.parse(value);
  }
}

function copyButton(label, text) {
  const button = element('button', {}, label);
  button.addEventListener('click', async () => {
    button.textContent = await navigator.clipboard.writeText(text()).then(() => 'Copied', () => 'Could not copy');
  });
  button.addEventListener('blur', () => {
    button.textContent = label;
  });
  return button;
}
