import { readGame } from '@kyfan/formats';
import { solveRead } from '@kyfan/library';
import { networkModel } from '@kyfan/network';
import { launchPlayers } from '../packages/library/src/launch';

const game = readGame('examples/river-basin.yaml');

test('real and virtual runs meet the same drop-outs, and keep the undisturbed iterates', async () => {
  const network = { latency: 1, jitter: 0.5, dropouts: 0.1, downtime: 3, seed: 7 };
  const plain = await solveRead(game, { inProcess: true });
  const virtual = await solveRead(game, { inProcess: true, network });
  const real = await solveRead(game, { network });
  for (const run of [virtual, real]) {
    expect(run).toMatchObject({ status: 'solved', players: plain.players, iterations: plain.iterations });
    expect(run.seconds).toBeGreaterThan(0.002 * (plain.rounds - 1));
  }
  expect(virtual.rounds).toBeGreaterThan(plain.rounds);
  expect([real.rounds, real.messages]).toEqual([virtual.rounds, virtual.messages]);
  expect(real.bytes / virtual.bytes).toBeCloseTo(1, 1);
});

test('the time limit is read on the virtual clock', async () => {
  const options = { method: 'algorithm1', inProcess: true, network: { latency: 300_000 }, timeLimit: 3600 };
  const { status, seconds } = await solveRead(game, options);
  expect(status).toBe('time-limit');
  // Six rounds of ten minutes, and the certificate's.
  expect(Math.floor(seconds / 600)).toBe(7);
});

test.each([false, true])('an abort does not wait out a delay (in-process: %s)', async (inProcess) => {
  const options = { method: 'algorithm1', rho: 1e6, maxRounds: 1e9, network: { latency: 3_600_000 }, inProcess };
  const { status } = await solveRead(game, { ...options, signal: AbortSignal.timeout(inProcess ? 1 : 1000) });
  expect(status).toBe('interrupted');
});

test('the coordinator shows the straggler as holding up the round, and a drop-out as lost', async () => {
  const question = { kind: 'certify', profile: new Float64Array(4), size: new Float64Array(4).fill(1) };
  const seen = async (conditions, expected) => {
    const coordinator = await launchPlayers(game, { network: networkModel(conditions) });
    const asking = coordinator.ask(question).catch(() => {});
    await coordinator.seated();
    const state = () =>
      coordinator.seating().processes.map((p) => (!p.connected ? 'lost' : p.holdingSeconds ? 'holding' : 'done'));
    for (let turn = 0; turn < 2000 && !expected(state()); turn++) await new Promise((go) => setTimeout(go, 10));
    const last = state();
    await Promise.all([coordinator.close(), asking]);
    return last;
  };
  const straggling = await seen({ straggler: 3_600_000 }, (state) => state.join() === 'holding,done,done');
  expect(straggling).toEqual(['holding', 'done', 'done']);
  expect(await seen({ dropouts: 0.9, downtime: 3_600_000 }, (state) => state.includes('lost'))).toContain('lost');
});
