import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@kyfan/numerics';
import { serve } from '../browser';
import { command, HeadlessPhone, hostView } from '../room';
import { median, printTable, type Benchmark } from './harness';

const WEAR = 0.5;

/** The catches of the fish market, by bisection on what a tonne fetches after the quota's price. */
function equilibrium(fuels: number[], quota: number): number[] {
  const catches = (net: number): number[] => fuels.map((fuel) => Math.max(0, (net - fuel) / (2 * WEAR + 0.05)));
  let [low, high] = [0, 100];
  while (high - low > 1e-12) {
    const net = (low + high) / 2;
    const total = catches(net).reduce((sum, q) => sum + q);
    if (total > quota || net > 100 - total / 20) high = net;
    else low = net;
  }
  return catches(low);
}

/** From a change until the last phone has the new equilibrium and its curve. The phones share this one process. */
export const room: Benchmark = async ({ folder, seed, quick }) => {
  const random = seededRandom(seed);
  const between = (low: number, high: number): number =>
    Math.round(100 * (low + (high - low) * random.uniform())) / 100;
  const fuels = Array.from({ length: quick ? 10 : 50 }, () => between(10, 45));
  let quota = 15 * fuels.length;
  const game = {
    parameters: { quota },
    aggregates: { price: '100 - sum(q)/20' },
    players: fuels.map((fuel, k) => ({
      name: `boat${k + 1}`,
      parameters: { fuel },
      variables: { q: { min: 0 } },
      payoff: `price*q - fuel*q - ${WEAR}*q^2`,
    })),
    shared: { quota: 'sum(q) <= quota' },
  };
  writeFileSync(join(folder, 'room.json'), JSON.stringify(game));
  const host = await serve('host', join(folder, 'room.json'));
  const phones: HeadlessPhone[] = [];
  const everywhere = (): Promise<unknown> => {
    const known = equilibrium(fuels, quota);
    const arrivals = phones.map((phone, k) =>
      phone.playing(({ strategy }) => Math.abs(strategy![0] - known[k]) < 1e-5),
    );
    const limit = AbortSignal.timeout(60_000);
    return Promise.race([
      Promise.all(arrivals),
      new Promise((_, reject) => (limit.onabort = () => reject(new Error('a phone never got the known equilibrium')))),
    ]);
  };
  const changes: Record<string, (turn: number) => Promise<unknown>> = {
    "a phone's slider": (turn) => phones[turn].edit({ parameters: { fuel: (fuels[turn] = between(2, 9)) } }),
    "the host's slider": () =>
      command(host.url, 'move', { name: 'quota', value: (quota = fuels.length * between(4, 16)) }),
  };
  try {
    const { link } = await hostView(host.url);
    while (phones.length < fuels.length) await phones[phones.push(new HeadlessPhone(link)) - 1].until('seated');
    await everywhere();
    const rows: [string, number, number, number][] = [];
    for (const [name, change] of Object.entries(changes)) {
      const [seconds, rounds]: number[][] = [[], []];
      for (let turn = 0; turn < (quick ? 2 : 10); turn++) {
        const began = performance.now();
        await Promise.all([change(turn), everywhere()]);
        seconds.push((performance.now() - began) / 1000);
        rounds.push((await hostView(host.url)).rounds!);
      }
      rows.push([name, median(rounds), median(seconds), Math.max(...seconds)]);
    }
    printTable(['change', 'median rounds', 'median s', 'slowest s'], rows);
    return rows.map(([name, , , ours]) => ({
      what: `${name}, at all ${phones.length} seats`,
      unit: 's',
      ours,
      baseline: 1,
      against: 'the limit',
      target: { atMost: 1 },
    }));
  } finally {
    for (const { phone } of phones) phone.leave();
    await host.stop();
  }
};
