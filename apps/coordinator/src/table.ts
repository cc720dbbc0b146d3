import { setTimeout as sleep } from 'node:timers/promises';
import { RunBroken, printable } from '@kyfan/game';
import type {
  AnswerTo,
  LatestAnswer,
  Peers,
  PredictQuestion,
  PublicGame,
  Question,
  Quorum,
  Result,
  Traffic,
} from '@kyfan/game';
import { Connection, PULSE, ProtocolError, afterAttentive, frameLimit } from '@kyfan/protocol';
import { readHello, writeOutcome, writeWelcome } from '@kyfan/protocol';
import type { FrameLimit, Hello } from '@kyfan/protocol';
import { credentialCheck } from './credentials';
import { describeSeats } from './description';
import { Link } from './link';
import type { Caller, Pulse, Reception } from './listener';
import { namePlayers } from './names';
import { OBSERVED, Observer } from './observer';
import { patienceOf } from './options';
import type { CoordinatorOptions, Patience } from './options';
import { Rounds } from './rounds';
import { Seats } from './seats';

/** A process that left a round unanswered may be frozen, so the end of the run waits only this long for its goodbye. */
const OVERDUE_MILLISECONDS = 200;

/** A process that closes with `silent` is not itself silent. */
function unheard(): ProtocolError {
  return new ProtocolError('cut', 'it heard nothing from the coordinator');
}

/** Seats the processes that call, and decides what the loss of one means for the run. */
export class Table implements Reception {
  readonly seats: Seats;
  readonly limit: FrameLimit;
  readonly seated: Promise<void>;
  readonly traffic: Traffic;
  /** Only if the run has no centre. */
  readonly peers?: Peers;
  private readonly observer?: Observer;
  private readonly rounds: Rounds;
  private readonly patience: Patience;
  private readonly seatsFor: (hello: Hello) => number[];
  private settleSeated!: (error?: RunBroken) => void;
  private cancelWait?: () => void;
  private begun = false;
  private failure?: RunBroken;

  constructor(
    private readonly game: PublicGame,
    private readonly options: CoordinatorOptions,
  ) {
    this.patience = patienceOf(options);
    this.traffic = { extraRounds: 0, messages: 0, bytes: 0, processes: 0, ...options.earlier };
    this.seats = new Seats(game.players.length);
    this.rounds = new Rounds(game, this.seats.links, this.traffic, options);
    this.limit = frameLimit(game.players, this.rounds.router.sizes);
    if (options.needsPeers) {
      const send = this.rounds.send.bind(this.rounds);
      this.observer = new Observer(game, this.seats, this.traffic, this.patience.grace, send);
      this.peers = this.observer.under(options.network);
      this.limit.bytes += this.observer.reportBytes;
    }
    this.seatsFor = credentialCheck(game, options);
    this.seated = new Promise(
      (resolve, reject) => (this.settleSeated = (error) => (error ? reject(error) : resolve())),
    );
    // A caller who never awaits the seating learns of a failure from `ask`.
    this.seated.catch(() => {});
  }

  awaitPlayers(): void {
    const { wait } = this.patience;
    this.cancelWait = afterAttentive(wait, () => {
      const missing = namePlayers(this.game, this.seats.seating().missing);
      this.fail(new RunBroken(`${missing} did not join within ${wait} s`));
    });
  }

  ask<Q extends Question>(question: Q): Promise<AnswerTo<Q>> {
    if (this.failure) return Promise.reject(this.failure);
    return this.rounds.begin(question) as Promise<AnswerTo<Q>>;
  }

  askQuorum(question: PredictQuestion, quorum: Quorum): Promise<LatestAnswer> {
    if (this.failure) return Promise.reject(this.failure);
    return this.rounds.begin(question, quorum) as Promise<LatestAnswer>;
  }

  fail(error: RunBroken): void {
    this.failure ??= error;
    this.cancelWait?.();
    for (const link of this.seats.links) link.cancelGrace?.();
    this.settleSeated(this.failure);
    this.rounds.abandon(this.failure);
    this.observer?.fail(this.failure);
  }

  async dismiss(result?: Result): Promise<void> {
    this.fail(new RunBroken('the coordinator is closed'));
    const links = [...this.seats.links].filter((link) => link.connected);
    for (const { connection, players } of links) {
      if (result) {
        const outcome = { ...result, players: players.map((index) => result.players[index]) };
        connection.send(
          writeOutcome(
            outcome,
            players.map((index) => this.game.players[index]),
          ),
        );
      }
      connection.close(new ProtocolError(result ? 'finished' : 'suspended', 'the coordinator has stopped'));
    }
    const brief = sleep(OVERDUE_MILLISECONDS, undefined, { ref: false });
    await Promise.all(
      links.map(({ connection: { closed }, isOverdue }) => (isOverdue ? Promise.race([closed, brief]) : closed)),
    );
  }

  onCaller(caller: Caller): void {
    let link: Link | undefined;
    const connection: Connection = new Connection(caller.socket, caller.stream, this.limit, {
      recognize: (frame) => link?.frames.recognize(frame),
      onMessage: (message, bytes) => {
        const seated = link;
        link ??= this.admit(readHello(message), caller, connection);
        link.isOverdue = false;
        this.rounds.count(bytes);
        if (!seated) this.seat(link, message.describe === true);
        else if (this.observer && OBSERVED.includes(message.type)) this.observer.receive(link, message);
        else this.rounds.receive(link, message, bytes);
      },
      onEnd: (error, byPeer) => {
        if (link) this.lose(link, byPeer && error.code === 'silent' ? unheard() : error);
        else if (!byPeer && !this.failure) this.onRefusal(caller.address, error.code, error.message);
      },
    });
  }

  onPulse({ ticket, round, admit, reply }: Pulse): void {
    const link = this.seats.withTicket(ticket);
    if (!link) return reply(PULSE.refused);
    link.connection.heartbeat?.heard();
    if (round === undefined) return reply(PULSE.heard);
    if (round !== link.pending) return reply(PULSE.abandoned);
    admit();
    link.answerPulse?.(PULSE.heard);
    link.answerPulse = reply;
  }

  onRefusal(host: string, code: string, reason: string): void {
    this.options.onSeat?.({ type: 'refused', host, code, reason: printable(reason) });
  }

  private admit(hello: Hello, caller: Caller, connection: Connection): Link {
    const players = this.seatsFor(hello);
    if (this.failure) throw new ProtocolError('suspended', 'the coordinator has stopped');
    if (this.observer && !hello.peers)
      throw new ProtocolError(
        'version',
        'the method consensus needs a player that talks to its neighbours: use `kyfan player` of this release',
      );
    caller.admit();
    return new Link(connection, players, this.rounds.router.route(players), hello, caller.address);
  }

  private seat(link: Link, describe: boolean): void {
    // The newer connection wins, since a restarted player comes back before its old link is known to be dead.
    for (const rival of this.seats.rivals(link.players)) {
      const code = rival.host === link.host && rival.pid === link.pid ? 'reconnected' : 'replaced';
      rival.connection.close(new ProtocolError(code, `a newer connection from ${link.host} has taken the seat`));
    }
    this.seats.give(link);
    const { silence } = this.patience;
    link.connection.watch(silence);
    this.rounds.send(
      link,
      writeWelcome(
        { silence, ticket: link.ticket, ...(this.observer && { peers: true }) },
        describe ? describeSeats(this.game, link.route) : undefined,
      ),
    );
    const asked = this.rounds.ask(link);

    if (this.begun) this.traffic.extraRounds += asked ? 2 : 1;
    else if (this.seats.full()) {
      this.begun = true;
      this.traffic.extraRounds++;
      this.cancelWait?.();
      this.settleSeated();
    }
    this.options.onSeat?.({ type: 'seated', process: link.status() });
  }

  private lose(link: Link, { code, message }: ProtocolError): void {
    if (this.failure && (code === 'finished' || code === 'suspended')) return;
    link.connected = false;
    if (this.failure) return;
    this.rounds.withdraw(link);
    const { grace } = this.patience;
    const reason = printable(message);
    if (this.begun) {
      link.cancelGrace = afterAttentive(grace, () => {
        const who = `${namePlayers(this.game, this.seats.heldBy(link))} on ${printable(link.host)}`;
        this.fail(new RunBroken(`lost ${who} (${reason}), who did not come back within ${grace} s`));
      });
    }
    this.options.onSeat?.({ type: 'lost', process: link.status(), code, reason });
  }
}
