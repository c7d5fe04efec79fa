// The statements that cost the most. A click shows a statement's entries.

import { byId, element, hasSelection, logged, span } from './dom.js';
import { bytes, duration, money, number, percent } from './format.js';
import { changeSearch } from './search.js';

const panel = byId('costs');

export const costsView = {
  question: 'costs',

  show({ seconds, statements, others, all }) {
    const columns = ['A month', 'Share', 'Entries', 'Bytes'].map((title) => span('figure', title));
    const lines = [...statements.map(line), others.entries > 0 && total('All others', others), total('Total', all)];
    panel.replaceChildren(
      element(
        'div.findings',
        {},
        element('h2', {}, 'What costs the most'),
        element('p.basis', {}, `Estimates for 30 days at the rate of these ${duration(seconds * 1000)}, at $0.50 a GiB.`),
      ),
      element('div.cost.titles', {}, ...columns, span('statement', 'Statement')),
      element('ol.rows', { ariaLabel: 'Statements, dearest first' }, ...lines),
    );
  },

  clear: () => panel.replaceChildren(),
};

function line({ statement, band, key, sum }) {
  const text = span('statement', span('severity', statement.severity), ' ', span('topic', logged('text', statement.logger)), ' ', logged('message', statement.text));
  const row = element(`div.row.cost.${band}`, { role: 'button', tabIndex: -1, title: 'Show its entries' }, ...figures(sum), text);
  row.style.setProperty('--share', `${100 * sum.share}%`);
  row.addEventListener('click', () => hasSelection(row) || changeSearch({ statement: key, view: '' }));
  return element('li', {}, row);
}

const total = (label, sum) => element('li.cost.sum', {}, ...figures(sum), span('statement', label));

const figures = (sum) =>
  [money(sum.monthlyCost), percent(sum.share), number(sum.entries), bytes(sum.bytes)].map((text) => span('figure', text));
