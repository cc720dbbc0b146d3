import type { Agents } from '@kyfan/agent';
import { RunBroken } from '@kyfan/game';
import type { PublicPlayer } from '@kyfan/game';
import { Cancelled, cancelWhen } from '@kyfan/numerics';
import { ProtocolError, expectType, readOutcome, readWelcome, roundOf } from '@kyfan/protocol';
import type { Connection, Envelope, FrameLimit, Outcome, RoundFrames } from '@kyfan/protocol';
import type { Neighbourhood } from './consensus/neighbourhood';
import type { Uplink } from './consensus/peer-session';
import { dial } from './dial';
import type { Target } from './dial';
import { Pulse } from './pulse';

/** What a process keeps from one connection to the next. */
export interface Party {
  target: Target;
  hello: Buffer;
  players: PublicPlayer[];
  agents: Agents;
  neighbourhood: Neighbourhood;
  frames: RoundFrames;
  limit: FrameLimit;
  /** How many seconds an answer may take before the thread starts that vouches for a busy process. */
  pulseAfter: number;
  /** Whether to leave a silent coordinator. That of a local run can only be busy: its end would end this process. */
  watchful: boolean;
  isInterrupted(): boolean;
}

/** The coordinator closed the connection, for this reason. */
export class Dismissal extends ProtocolError {}

export function failedToAnswer(error: unknown): RunBroken {
  return new RunBroken(`a player could not answer: ${error instanceof Error ? error.message : String(error)}`, {
    cause: error,
  });
}

/** Plays over one connection, until the outcome comes or the connection ends. */
export function playSession(party: Party, signal: AbortSignal, onSeated: () => void): Promise<Outcome> {
  const { target, agents, frames } = party;
  return new Promise((resolve, reject) => {
    let connection: Connection;
    let pulse: Pulse | undefined;

    function sitDown(message: Envelope): void {
      const welcome = readWelcome(message);
      settle();
      if (party.watchful) connection.watch(welcome.silence);
      const started = (pulse = new Pulse(target, welcome, party.pulseAfter));
      if (welcome.peers) {
        const uplink: Uplink = {
          silence: welcome.silence,
          send: (frame) => connection.send(frame),
          compute: (work) => compute(started, 0, work),
        };
        party.neighbourhood
          .join(uplink, connection.localHost)
          .catch((error) => fail(error, 'it cannot listen for its neighbours'));
      }
      onSeated();
    }

    /** The error may quote the cost, so it stays on this side, and the coordinator is told only `reason`. */
    function fail(error: Error, reason: string): void {
      reject(error);
      connection.close(new ProtocolError('player-failed', reason));
    }

    /** Does the players' work for a round of the coordinator's, or with 0 for one among neighbours. */
    function compute<T>(pulse: Pulse, round: number, work: () => T): T | undefined {
      const isRunOver = cancelWhen(() => pulse.isAbandoned(round) || party.isInterrupted() || isRunOver());
      pulse.answering(round);
      try {
        return work();
      } catch (error) {
        if (!(error instanceof Cancelled)) fail(failedToAnswer(error), 'it could not compute its answer');
        return undefined;
      } finally {
        pulse.answering(0);
        cancelWhen(isRunOver);
      }
    }

    function answer(message: Envelope, pulse: Pulse): void {
      const round = roundOf(message);
      const question = frames.readQuestion(message);
      compute(pulse, round, () => connection.send(frames.writeAnswer(round, question, agents.answer(question))));
    }

    function onMessage(message: Envelope): void {
      if (!pulse) return sitDown(message);
      if (party.neighbourhood.takes(message)) return party.neighbourhood.receive(message);
      expectType(message, 'predict', 'marginal', 'certify', 'outcome');
      if (message.type !== 'outcome') return answer(message, pulse);
      resolve(readOutcome(message, party.players));
      connection.close(new ProtocolError('finished', 'the player has its outcome'));
    }

    function end(error: Error): void {
      pulse?.stop();
      signal.removeEventListener('abort', hangUp);
      reject(error);
    }

    const { settle, hangUp } = dial(target, party.limit, {
      onOpen: (opened) => (connection = opened).send(party.hello),
      recognize: (frame) => frames.recognize(frame),
      onMessage,
      onEnd: (error, byPeer) => end(byPeer ? new Dismissal(error.code, error.message) : error),
      onFailure: end,
    });
    signal.addEventListener('abort', hangUp);
  });
}
