import type { Agents } from '@kyfan/agent';
import { RunBroken } from '@kyfan/game';
import type { PublicPlayer } from '@kyfan/game';
import { Cancelled, cancelWhen } from '@kyfan/numerics';
import { ProtocolError, expectType, readOutcome, readWelcome, roundOf } from '@kyfan/protocol';
import type { Connection, Envelope, FrameLimit, Outcome, RoundFrames } from '@kyfan/protocol';
import { dial } from './dial';
import type { Target } from './dial';
import { Pulse } from './pulse';

/** What a process keeps from one connection to the next. */
export interface Party {
  target: Target;
  hello: Buffer;
  players: PublicPlayer[];
  agents: Agents;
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
      pulse = new Pulse(target, welcome, party.pulseAfter);
      onSeated();
    }

    function answer(message: Envelope, pulse: Pulse): void {
      const round = roundOf(message);
      const question = frames.readQuestion(message);
      const isRunOver = cancelWhen(() => pulse.isAbandoned(round) || party.isInterrupted() || isRunOver());
      pulse.answering(round);
      try {
        connection.send(frames.writeAnswer(round, question, agents.answer(question)));
      } catch (error) {
        if (error instanceof Cancelled) return;
        // The cause may quote the cost, so it stays on this side.
        reject(failedToAnswer(error));
        throw new ProtocolError('player-failed', 'it could not compute its answer');
      } finally {
        pulse.answering(0);
        cancelWhen(isRunOver);
      }
    }

    function onMessage(message: Envelope): void {
      if (!pulse) return sitDown(message);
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
