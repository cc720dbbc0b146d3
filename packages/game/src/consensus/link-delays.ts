import type { Traffic } from '../round';
import type { Network } from '../trip';
import type { Graph } from './graph';
import type { Peers } from './peers';

/** What a simulated network adds to some rounds between neighbours. */
export interface Delay extends Omit<Traffic, 'processes'> {
  seconds: number;
}

/**
 * A player ends a round when it has its neighbours' messages, so a delay spreads by one link a round. A message on a
 * link that fails is sent again when the link returns. Links do that side by side, so a round is added for the most
 * repeats of any one.
 */
function delayOf(graph: Graph, network: Network, rounds: number, bytes: number): Delay {
  const delay = { seconds: 0, extraRounds: 0, messages: 0, bytes: 0 };
  let clocks = graph.map(() => 0);
  for (let round = 0; round < rounds; round++) {
    const next = clocks.slice();
    let mostRepeats = 0;
    graph.forEach((neighbours, from) => {
      for (const to of neighbours) {
        let [arrival, repeats] = [clocks[from], -1];
        for (let lost = true; lost; repeats++) {
          const fate = network({ players: [from], to, bytes });
          arrival += fate.seconds;
          lost = fate.lost;
        }
        next[to] = Math.max(next[to], arrival);
        delay.messages += repeats;
        mostRepeats = Math.max(mostRepeats, repeats);
      }
    });
    delay.extraRounds += mostRepeats;
    clocks = next;
  }
  return { ...delay, seconds: clocks.reduce((a, b) => Math.max(a, b)), bytes: delay.messages * bytes };
}

/** Peers whose links are those of a simulated network. `impose` counts each delay, and lets its time pass. */
export function withLinkDelays(peers: Peers, network: Network, impose: (delay: Delay) => void | Promise<void>): Peers {
  let graph: Graph;
  return {
    async watch(rounds, plan) {
      const report = await peers.watch(rounds, () => {
        const made = plan();
        graph = made.players.map(({ neighbours }) => neighbours);
        return made;
      });
      await impose(delayOf(graph, network, rounds, Math.round(report.bytes / report.messages) || 0));
      return report;
    },
  };
}
