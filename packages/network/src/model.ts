import type { Network } from '@kyfan/game';
import { seededRandom, type Random } from '@kyfan/numerics';
import { resolveNetwork, type NetworkConditions } from './conditions';

/**
 * A trip takes 2·latency + two jitters + bytes/bandwidth + straggler, and a lost one the downtime on top. A message to a
 * neighbour has one latency and one jitter.
 */
export function networkModel(conditions: NetworkConditions): Network {
  const { latency, jitter, bandwidth = Infinity, straggler, dropouts, downtime, seed } = resolveNetwork(conditions);
  const origin = seededRandom(seed).integer(2 ** 48);
  // Each link draws from its own stream, so the order in which real answers arrive changes nothing. Each trip draws
  // three times whatever the conditions, so runs that differ in one of them share their luck in the others.
  const streams = new Map<number, Random>();
  return ({ players: [first], to, bytes }) => {
    const link = to === undefined ? first : first + 2 ** 24 * (to + 1);
    const random = streams.get(link) ?? seededRandom(origin + link);
    streams.set(link, random);
    const lost = random.uniform() < dropouts;
    const [out, back] = [Math.log(1 - random.uniform()), Math.log(1 - random.uniform())];
    const travel = to === undefined ? 2 * latency - jitter * (out + back) : latency - jitter * out;
    const ms = travel + (first === 0 ? straggler : 0) + (lost ? downtime : 0);
    return { seconds: ms / 1000 + (8 * bytes) / (bandwidth * 1e6), lost };
  };
}
