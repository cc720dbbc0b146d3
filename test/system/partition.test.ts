import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command, KYFAN, kyfan } from '../../tools/faults/command';
import { ROOT, afterTest, certify, expectRiverBasin, run, splitRiverBasin } from './cluster';

/** It takes some 200 rounds, which leaves time for a partition. */
const SLOW_METHOD = ['--method', 'algorithm1', '--json'];

/** A network namespace for a switch, and one for each host, at 10.0.0.1 and on. */
function network(hosts) {
  const [hub, ...names] = Array.from({ length: hosts + 1 }, (_, k) => `kyfan-${process.pid}-${k}`);
  const ip = (name, words) => run('ip', '-n', name, ...words.split(' '));
  for (const name of [hub, ...names]) {
    run('ip', 'netns', 'add', name);
    afterTest(() => run('ip', 'netns', 'delete', name));
  }
  ip(hub, 'link add switch up type bridge');
  return names.map((name, k) => {
    ip(hub, `link add port${k} up master switch type veth peer name eth0 netns ${name}`);
    ip(name, `address add 10.0.0.${k + 1}/24 dev eth0`);
    ip(name, 'link set eth0 up');
    return {
      kyfan: (...args) => new Command(['ip', 'netns', 'exec', name, ...KYFAN, ...args]),
      node: (code) => new Command(['ip', 'netns', 'exec', name, process.execPath, '-e', code]),
      // The host's own link stays up, so its packets vanish without a word.
      isolate: () => ip(hub, `link set port${k} nomaster`),
      rejoin: () => ip(hub, `link set port${k} master switch`),
    };
  });
}

test('four hosts solve over wss through a partition that heals', async () => {
  const split = splitRiverBasin();
  const { ca, cert, key } = certify(split.folder, 'IP:10.0.0.1');
  const [centre, ...hosts] = network(4);
  const players = hosts.map((host, k) =>
    host.kyfan('player', split.players[k], '--connect', 'wss://10.0.0.1:7400', '--ca', ca),
  );
  const flags = ['--listen', '10.0.0.1:7400', '--cert', cert, '--key', key, '--silence', '1', '--latency', '10'];
  const coordinator = centre.kyfan('coordinator', split.coordinator, ...SLOW_METHOD, ...flags);
  await Promise.all(players.map((player) => player.says(/seated/i)));

  for (const host of hosts.slice(1)) host.isolate();
  await coordinator.says(/(no sign of life[^]*){2}/);
  await Promise.all(players.slice(1).map((player) => player.says(/no sign of life/)));
  for (const host of hosts.slice(1)) host.rejoin();

  const result = JSON.parse(await coordinator.output());
  expectRiverBasin(result);
  const calm = JSON.parse(await kyfan('solve', join(ROOT, 'examples/river-basin.yaml'), ...SLOW_METHOD).output());
  expect(result.players).toEqual(calm.players);
  expect(result.rounds).toBeGreaterThan(calm.rounds);
  expect(await players[0].output()).toMatch(/mill.*21\.14/);
  await Promise.all(players.map((player) => player.output()));
  expect(coordinator.stderr).not.toContain('without TLS');
}, 120_000);

test('without a centre, neighbours talk over TLS through a partition that heals', async () => {
  const split = splitRiverBasin();
  const { ca, cert, key } = certify(split.folder, 'IP:10.0.0.1');
  const [centre, ...hosts] = network(4);
  const method = ['--method', 'consensus', '--json'];
  const players = hosts.map((host, k) =>
    host.kyfan(
      'player',
      split.players[k],
      '--connect',
      'wss://10.0.0.1:7400',
      '--ca',
      ca,
      '--listen',
      `10.0.0.${k + 2}:7401`,
    ),
  );
  const flags = ['--listen', '10.0.0.1:7400', '--cert', cert, '--key', key, '--silence', '2', '--latency', '30'];
  const coordinator = centre.kyfan('coordinator', split.coordinator, ...method, ...flags);
  await Promise.all(players.map((player) => player.says(/seated/i)));
  await sleep(1000);
  hosts[1].isolate();
  await coordinator.says(/no sign of life/);

  const stranger = centre.node("require('tls').connect(7401, '10.0.0.4', { rejectUnauthorized: false }, process.exit)");
  expect(await stranger.says(/handshake failure|protocol version/)).toBeTruthy();
  hosts[1].rejoin();

  const result = JSON.parse(await coordinator.output());
  expectRiverBasin(result);
  const calm = JSON.parse(
    await kyfan('solve', join(ROOT, 'examples/river-basin.yaml'), ...method, '--in-process').output(),
  );
  expect(result.players).toEqual(calm.players);
}, 120_000);

test('a neighbour who cannot be reached is named, with the remedy', async () => {
  const split = splitRiverBasin();
  const [centre, ...hosts] = network(3);
  const coordinator = centre.kyfan(
    'coordinator',
    split.coordinator,
    '--listen',
    '10.0.0.1:7400',
    '--method',
    'consensus',
    '--grace',
    '1',
  );
  hosts[0].kyfan('player', split.players[0], '--connect', '10.0.0.1:7400');
  hosts[1].kyfan('player', ...split.players.slice(1), '--connect', '10.0.0.1:7400', '--listen', '0.0.0.0:7401');
  expect(await coordinator.ended).toBe(4);
  expect(coordinator.stdout.replace(/\s+/g, ' ')).toMatch(/mill cannot reach .* at ws:.*:7401.*--listen/);
}, 120_000);

test('a player refuses a certificate from another authority, or for another host', async () => {
  const [split, other] = [splitRiverBasin(), splitRiverBasin()];
  const { ca, cert, key } = certify(split.folder, 'DNS:localhost');
  const coordinator = kyfan('coordinator', split.coordinator, '--listen', '127.0.0.1:0', '--cert', cert, '--key', key);
  const { port } = new URL(await coordinator.url());
  for (const [host, ...trust] of [
    ['localhost'],
    ['localhost', '--ca', certify(other.folder, 'DNS:localhost').ca],
    ['127.0.0.1', '--ca', ca],
  ]) {
    const player = kyfan('player', split.players[0], '--connect', `wss://${host}:${port}`, ...trust);
    expect(await player.ended).toBe(2);
    expect(player.stderr).toContain('is not trusted');
  }
});

test('listening beyond loopback without TLS gives a warning', async () => {
  const coordinator = network(1)[0].kyfan('coordinator', splitRiverBasin().coordinator, '--listen', '0.0.0.0:7400');
  expect(await coordinator.says(/beyond loopback without TLS/)).toBeTruthy();
});
