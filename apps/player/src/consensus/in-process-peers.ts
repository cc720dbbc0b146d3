import type { Peers, Seat, Traffic } from '@kyfan/game';
import { writeIntroduction, writeReport, writeWatch } from '@kyfan/protocol';
import { PeerGroup } from './peer-group';

const SESSION = '0'.repeat(16);

/**
 * All players as peers in this process. `compute` runs one round of theirs. The frames to and from the coordinator are
 * counted as if one process seated them all.
 */
export function inProcessPeers(seats: Seat[], traffic: Traffic, compute: (work: () => void) => Promise<void>): Peers {
  let group: PeerGroup | undefined;
  const count = (frames: Buffer[]): void => {
    traffic.messages += frames.length;
    for (const { length } of frames) traffic.bytes += length;
  };
  return {
    async watch(rounds, plan) {
      if (!group) {
        const { common, players } = plan();
        traffic.extraRounds++;
        count(writeIntroduction({ session: SESSION, common, players, contacts: [], grace: 0 }));
        await compute(() => (group = new PeerGroup(seats, common, players, () => {})));
      }
      const running = group!;
      const before = { ...running.sent };
      for (let round = 0; round < rounds; round++) await compute(() => running.advance());
      const report = running.report();
      count([writeWatch(SESSION, running.round), writeReport(SESSION, running.round, report)]);
      traffic.messages += report.messages -= before.messages;
      traffic.bytes += report.bytes -= before.bytes;
      return report;
    },
  };
}
