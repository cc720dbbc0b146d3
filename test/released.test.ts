/** What release 0.1.0 wrote still opens, and a player written against its protocol still plays. */
import { chmodSync, cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readTrace } from '@kyfan/trace';
import { solve } from '../packages/library/src/public';
import { Command, killAll, kyfan } from '../tools/faults/command';
import { scratch } from './scratch';

const { path, read, run } = scratch();

const ANSWERS = {
  'river-basin.yaml': [21.144796, 16.027853, 2.725963],
  'linear-quadratic.yaml': [0.066079, 0.693833, 1.495595, 0.244493],
  'penalty-kick.csv': [0.362029, 0.194194, 0.443777, 0.34985, 0.142976, 0.507174],
  'inspection.nfg': [12, 0, 1, 1, 12, 0].map((n) => n / 13),
};
const near = (values) => values.map((value) => expect.closeTo(value, 4));
const outcomeOf = ({ status, players }) => [
  status,
  ...players.flatMap(({ strategy }) => Object.values(strategy).flat()),
];
const solvedAs = (game) => ['solved', ...near(ANSWERS[game])];

beforeAll(() => {
  cpSync(join(__dirname, 'fixtures/0.1.0'), path('.'), { recursive: true });
  // git keeps no modes, and a player's file must be private.
  for (const file of readdirSync(path('.'), { recursive: true }))
    if (/players.+yaml$/.test(file)) chmodSync(path(file), 0o600);
});
afterEach(() => killAll());

async function coordinate(split, player, ...flags) {
  const coordinator = kyfan('coordinator', path(`${split}/coordinator.yaml`), '--json', ...flags);
  const playing = player(path(`${split}/players`), await coordinator.url());
  return (await Promise.all([coordinator.output(), playing.output()])).map((text) => JSON.parse(text));
}
const ownPlayer = (folder, url) => kyfan('player', folder, '--connect', url, '--json');

test.each(Object.keys(ANSWERS))('%s is solved, whole and from its split files', async (game) => {
  expect(outcomeOf(await solve(path(game), { inProcess: true }))).toEqual(solvedAs(game));
  const outcomes = await coordinate(`split-${game.split('.')[0]}`, ownPlayer);
  expect(outcomes.map(outcomeOf)).toEqual([solvedAs(game), solvedAs(game)]);
});

test.each(['json', 'csv'])('a result in %s gives a run its strategies and prices', async (extension) => {
  const saved = JSON.parse(read('cournot-result.json'));
  // The limit leaves it no round in which to move.
  const start = path(`cournot-result.${extension}`);
  const result = await solve(path('cournot.yaml'), { inProcess: true, start, maxRounds: 3 });
  expect(outcomeOf(result).slice(1)).toEqual(near(outcomeOf(saved).slice(1)));
  expect(result.prices.emissions).toBeCloseTo(saved.prices.emissions, 6);
});

test('a trace is read whole, and replayed', async () => {
  const [records, warn] = [[], jest.fn()];
  for await (const record of readTrace(path('cournot.jsonl'), warn)) records.push(record);
  expect(records).toHaveLength(read('cournot.jsonl').trimEnd().split('\n').length);
  expect(records.at(-2).x).toEqual(near(outcomeOf(JSON.parse(read('cournot-result.json'))).slice(1)));
  expect(warn).not.toHaveBeenCalled();
  expect(run('view cournot.jsonl --out replay.html')).toMatchObject({ status: 0 });
});

test('the checkpoints of solve and of coordinator are resumed, with their settings', async () => {
  const resume = (file) => ['--checkpoint', path(file), '--resume', '--max-rounds', '10000'];
  const alone = kyfan('solve', path('river-basin.yaml'), '--in-process', '--json', ...resume('solve.checkpoint'));
  const [apart] = await coordinate('split-river-basin', ownPlayer, ...resume('coordinator.checkpoint'));
  for (const result of [JSON.parse(await alone.output()), apart]) {
    expect([result.method, ...outcomeOf(result)]).toEqual(['algorithm1', ...solvedAs('river-basin.yaml')]);
  }
});

test.each(['accelerated', 'extragradient', 'asynchronous'])(
  'a player of protocol 1 plays %s to the end',
  async (method) => {
    const player = (...args) => new Command([process.execPath, join(__dirname, 'wire/protocol-1-player.mjs'), ...args]);
    const [result, outcome] = await coordinate('split-river-basin', player, '--method', method);
    expect([outcomeOf(result), outcome]).toEqual([solvedAs('river-basin.yaml'), solvedAs('river-basin.yaml')]);
  },
);
