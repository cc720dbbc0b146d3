import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, seatsOf } from '@kyfan/game';
import { Cancelled, cancelWhen, seededRandom } from '@kyfan/numerics';
import { parse } from 'yaml';
import { fromYaml, refusal } from '../../fixtures/games';
import { folder, saved } from '../../fixtures/saved';
import { gameFromSpec, readCoordinatorFile, readGame, readPlayerFile, writeSplit } from '../index';

const FIXTURE = join(__dirname, '../../fixtures/split-1');
const GAME = readFileSync(join(FIXTURE, 'game.yaml'), 'utf8');

let count = 0;
const split = (game) => writeSplit(game, join(folder, `split${count++}`));
const named = (names) =>
  gameFromSpec({ players: names.map((name) => ({ name, variables: { [name]: {} }, cost: `1 + \`${name}\`` })) });

function secretFile(text) {
  const path = saved(text, 'player.yaml');
  chmodSync(path, 0o600);
  return path;
}

function expectSame(game) {
  const paths = split(game);
  const coordinator = readCoordinatorFile(paths.coordinator);
  const players = paths.players.map((path) => readPlayerFile(path));
  expect(coordinator.game).toEqual(game.public);
  expect(players.map(({ seat }) => seat)).toEqual(seatsOf(game));
  expect(players.map(({ secret }) => createHash('sha256').update(secret).digest('hex'))).toEqual(
    coordinator.secretHashes,
  );
  expect(new Set(players.map(({ secret }) => secret)).size).toBe(players.length);
  expect(players.at(-1).fingerprint).toBe(coordinator.fingerprint);
  return { paths, players };
}

test('every kind of game reads back exactly', () => {
  expectSame(fromYaml(GAME));
  expectSame(readGame(saved(',no,~\nnull,0.1,0\n007,1e-300,-2\n', 'm.csv')));
  expectSame(
    readGame(
      saved(
        `NFG 1 R "t" { "a" "b" "c" } { 2 2 2 } ${Array.from({ length: 24 }, (_, k) => `${k * k}/7`).join(' ')}`,
        't.nfg',
      ),
    ),
  );
});

test('the rows of a large table share their formula again', () => {
  saved(`name,c\n${Array.from({ length: 1001 }, (_, k) => `f${k},${k / 7}`).join('\n')}`, 'many.csv');
  const game = fromYaml('players: [{ from: many.csv, variables: { q: {} }, cost: q*sum(c*q^2) }]');
  const paths = split(game);
  expect(readCoordinatorFile(paths.coordinator).game).toEqual(game.public);
  const [first, last] = [0, 1000].map((k) => readPlayerFile(paths.players[k]).seat.cost);
  expect(last).toEqual(game.costs[1000]);
  expect(last.formula).toBe(first.formula);
});

test('any name gets a safe file of its own', () => {
  const names = [
    'Mill',
    'mill',
    '../up',
    '-rf',
    'CON',
    'a b',
    'a/b',
    'é'.repeat(300),
    '__proto__',
    '_1',
    'k1',
    'null',
    'a,\u00a0\x1b[0m\n: #',
  ];
  const files = expectSame(named(names)).paths.players.map((path) => basename(path));
  expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(names.length);
  for (const file of files) expect(file).toMatch(/^(?!CON)[\wé][\wé.-]*\.yaml$/);
});

test('each file is private, and holds only what its holder may know (POSIX)', () => {
  const { paths, players } = expectSame(fromYaml(GAME));
  for (const path of [paths.coordinator, ...paths.players]) {
    const text = readFileSync(path, 'utf8');
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect([text.includes('12.345'), text.includes(players[0].secret)]).toEqual(
      Array(2).fill(path === paths.players[0]),
    );
  }
  chmodSync(paths.players[0], 0o640);
  expect(() => readPlayerFile(paths.players[0])).toThrow(`chmod 600 ${paths.players[0]}`);
});

test('nothing is overwritten, and a failure leaves no file', () => {
  const { coordinator } = writeSplit(named(['a']), join(folder, 'twice'));
  const before = readFileSync(coordinator, 'utf8');
  expect(() => writeSplit(named(['b']), join(folder, 'twice'))).toThrow('already has');
  expect(readFileSync(coordinator, 'utf8')).toBe(before);

  const players = [
    { name: 'a', variables: { x: {} }, cost: 'x' },
    { name: 'b', variables: { y: {} }, cost: (v) => v.y },
  ];
  expect(() => writeSplit(gameFromSpec({ players }), join(folder, 'code'))).toThrow('is a function');
  expect(readdirSync(folder).filter((name) => /code|^\./.test(name))).toEqual([]);
});

test.each(['new', 'old'])(
  'in a %s folder nothing shows until all is written, and an interruption leaves nothing',
  (name) => {
    const out = join(folder, name);
    if (name === 'old') mkdirSync(out);
    const visible = () => (existsSync(out) ? readdirSync(out).filter((file) => file[0] !== '.') : []);
    const seen = [];
    cancelWhen(() => seen.length === 2);
    expect(() => writeSplit(named(['a', 'b', 'c']), out, (done) => seen.push([done, visible()]))).toThrow(Cancelled);
    cancelWhen(() => false);
    expect(seen).toEqual([
      [1, []],
      [2, []],
    ]);
    expect(readdirSync(folder, { recursive: true }).filter((file) => /(^|\/)\./.test(file))).toEqual([]);
    writeSplit(named(['a']), out);
    expect(readdirSync(out).sort()).toEqual(['coordinator.yaml', 'players']);
  },
);

test('an indexed game reads back exactly, and each holder gets only its own rows', () => {
  saved('firm,market,unit\na,east,0.1111\na,7,0.2222\nb,7,0.3333\nc,east,0.4444\n', 'edges.csv');
  saved('name\na\nb\nc\n', 'firms.csv');
  const game = fromYaml(`
sets: { markets: [east, 7], none: 1..0 }
parameters:
  unit[i in players, m in markets]: { from: edges.csv, default: 0 }
aggregates:
  sold[m in markets]: sum(q[m])
  price[m in markets]: 9 - sqrt(1 + sold[m])
  unread: sum(sum(q[m]^2 for m in served))
players:
  - from: firms.csv
    takes: price
    sets:
      served: m in markets if unit[self, m] > 0
    variables:
      q[m in served]: { min: 0 }
      z[k in none]: {}
    cost: sum((unit[self, m] - price[m])*q[m] + tanh(sold[m]) for m in served)
    constraints:
      - price[m]*q[m] + sold[m]^2 <= 20 for m in served
shared:
  cap[m in markets]: 1 <= sold[m] <= 5`);
  const { paths } = expectSame(game);
  const units = (path) => readFileSync(path, 'utf8').match(/0\.(\d)\1{3}/g);
  expect([paths.coordinator, ...paths.players].map(units)).toEqual([
    null,
    ['0.1111', '0.2222'],
    ['0.3333'],
    ['0.4444'],
  ]);
  expect(readFileSync(paths.players[1], 'utf8')).toContain('others.sold[7] taken.sold[7]');
});

test('a file has format 2 only if it needs it', () => {
  const paths = split(
    fromYaml(
      'players: [{ name: a, variables: { x: {} }, cost: x^2 }, { name: b, variables: { y: {} }, cost: sin(y) }]',
    ),
  );
  expect([paths.coordinator, ...paths.players].map((path) => parse(readFileSync(path, 'utf8')).format)).toEqual([
    1, 1, 2,
  ]);
});

test.each([1, 1001])('with %d constraints, YAML 1.1 reads every number as one', (count) => {
  const players = [{ name: 'a', variables: { q: { min: -1e-7, max: 2e21 } }, cost: 'q' }];
  const { coordinator } = split(gameFromSpec({ players, shared: [`q <= k for k in 1..${count}`] }));
  expect(readFileSync(coordinator, 'utf8')).toMatch(/lower"?: -1\.0e-7,?\s+"?upper"?: 2\.0e\+21/);
  expect(readCoordinatorFile(coordinator).game.players[0]).toMatchObject({ lower: [-1e-7], upper: [2e21] });
});

test('the wrong file, an edited one and a newer one are told apart', () => {
  const { coordinator, players } = split(fromYaml(GAME));
  const edited = (from, to) => saved(readFileSync(coordinator, 'utf8').replace(from, to), 'edited.yaml');
  expect(() => readCoordinatorFile(players[0])).toThrow('kyfan player');
  expect(() => readPlayerFile(coordinator)).toThrow('kyfan coordinator');
  expect(() => readGame(coordinator)).toThrow('kyfan coordinator');
  expect(() => readCoordinatorFile(saved(GAME, 'whole.yaml'))).toThrow('kyfan split');
  expect(() => readCoordinatorFile(edited('upper: 40', 'upper: 41'))).toThrow('edited or damaged');
  expect(refusal(() => readCoordinatorFile(edited(/format: \d/, 'format: 3\nmore: 1'))).reason).toContain('upgrade');
});

test("a damaged player's file gives a seat or a clean error, which never shows the secret", () => {
  const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
  const texts = split(fromYaml(GAME)).players.map((path) => readFileSync(path, 'utf8'));
  let refused = 0;
  for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? 300); run++) {
    const text = texts[run % texts.length];
    const at = random.integer(text.length);
    const piece = ['', ' 9', ': ', '-', '\n', '[', 'inf'][random.integer(7)];
    try {
      readPlayerFile(secretFile(text.slice(0, at) + piece + text.slice(at + random.integer(3))));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(`${error.message}\n${error.place.text}`).not.toMatch(/[\da-f]{16}/);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(100);
});

test('files of format 1 still open', () => {
  const game = fromYaml(GAME);
  const { game: half, fingerprint } = readCoordinatorFile(join(FIXTURE, 'coordinator.yaml'));
  expect(half).toEqual({ ...game.public, named: undefined });
  for (const seat of seatsOf(game)) {
    const text = readFileSync(join(FIXTURE, 'players', `${seat.player.name}.yaml`), 'utf8');
    expect(readPlayerFile(secretFile(text))).toMatchObject({ seat, fingerprint });
  }
});
