import { counted } from '@kyfan/game';
import type { Figure, Header, ResultRecord } from '@kyfan/trace';
import { card, facts, fill, html, type Child } from './dom';
import { bytes, count, duration, figure } from './format';
import type { Panel } from './playback';

type Outcome = ResultRecord['result'];

/** In a longer list, the figures that are 0 share a row. */
const MOST_ZEROS = 8;

const EVIDENCE = new Map([
  ['proved', 'the best responses are global'],
  ['sampled', 'costs were convex wherever tried'],
  ['local', 'a better response may exist'],
]);

function table(name: string, heads: string[], rows: Child[][]): HTMLElement {
  const head = html('tr', {}, ...heads.map((text) => html('th', { scope: 'col' }, text)));
  const body = rows.map(([first, ...cells]) =>
    html('tr', {}, html('th', { scope: 'row' }, first), ...cells.map((cell) => html('td', {}, cell))),
  );
  const whole = html('table', {}, html('thead', {}, head), html('tbody', {}, ...body));
  return html('div', { class: 'scroll', tabindex: 0, role: 'region', 'aria-label': name }, whole);
}

function figureTable(name: string, heads: string[], figures: [string, Figure][]): Child {
  const shown = figures.length > MOST_ZEROS ? figures.filter(([, value]) => value !== 0) : figures;
  const rows = shown.map(([label, value]) => [label, figure(value, 6)]);
  if (shown.length < figures.length)
    rows.push([`${figures.length - shown.length} ${shown.length ? 'others' : 'entries'}`, '0']);
  return rows.length > 0 && table(name, heads, rows);
}

function playerTable({ players }: Outcome): HTMLElement {
  const payoffs = players.every(({ payoff }) => payoff !== undefined);
  const generalized = players.some(({ multipliers }) => multipliers);
  const entry = ([label, value]: [string, Figure]): HTMLElement =>
    html('span', {}, html('span', { class: 'note' }, label), ` ${figure(value, 6)}`);
  const rows = players.map(({ name, strategy, omitted, cost, payoff, regret, multipliers = [] }) => {
    const more = omitted > 0 && html('span', { class: 'note' }, `and ${count(omitted)} more`);
    return [
      name,
      html('div', { class: 'entries' }, ...strategy.map(entry), more),
      ...(generalized
        ? [
            html(
              'div',
              { class: 'entries' },
              ...multipliers.map(([label, value]) => entry([label.replace(`${name}: `, ''), value])),
            ),
          ]
        : []),
      figure(payoffs ? payoff : cost, 6),
      figure(regret, 2),
    ];
  });
  return table(
    'Players',
    ['Player', 'Strategy', ...(generalized ? ['Multipliers'] : []), payoffs ? 'Payoff' : 'Cost', 'Regret'],
    rows,
  );
}

function content(result: Outcome, { game, settings }: Header): Child[] {
  const { status, message, players, prices, aggregates = [], evidence } = result;
  const effort = `${counted(result.iterations, 'iteration')}, ${counted(result.rounds, 'round')}, ${bytes(result.bytes)} and ${duration(result.seconds)}`;
  const verdict = status === 'solved' ? 'Equilibrium found and certified' : `Not solved: ${status}`;
  const regret = Math.max(...players.map((player) => player.regret ?? NaN));
  return [
    html('p', {}, html('b', { class: status === 'solved' ? 'good' : 'bad' }, verdict), ` after ${effort}.`),
    message && html('p', {}, message),
    facts(html('dl', { id: 'certificate' }), [
      ['Residual', figure(result.residual, 2), `tolerance ${figure(settings.tol, 2)}`],
      ['Ky Fan gap', figure(result.gap, 2), 'bounds sup L(x, y)'],
      ['Largest regret', figure(regret, 2), 'gain from deviating alone'],
      ['Violation', figure(result.violation, 2), 'of any constraint'],
      ['Evidence', evidence ?? 'none', EVIDENCE.get(`${evidence}`)],
    ]),
    html(
      'div',
      { class: 'tables' },
      playerTable(result),
      figureTable('Aggregates', ['Aggregate', 'Value'], aggregates),
      figureTable('Prices', ['Constraint', 'Price'], prices),
    ),
    players.length < game.players &&
      html(
        'p',
        { class: 'note' },
        `${players.length} of ${count(game.players)} players: an even sample, and the largest regrets.`,
      ),
  ];
}

export function outcome(header: Header): Panel {
  const body = html('div', { class: 'outcome' }, html('p', { class: 'note' }, 'They appear here when the run ends.'));
  let shown: ResultRecord | undefined;
  return {
    element: card('result', 'Result and certificate', '', body),
    show({ history: { result }, running }) {
      if (!result && !running) fill(body, html('p', { class: 'note' }, 'The record ends before the run did.'));
      if (result && result !== shown) fill(body, ...content(result.result, header));
      shown = result;
    },
  };
}
