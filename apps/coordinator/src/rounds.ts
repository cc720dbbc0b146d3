import { LatestAnswers, Router, askedAmong } from '@kyfan/game';
import type { Answer, Fate, LatestAnswer, PredictAnswer, PredictQuestion } from '@kyfan/game';
import type { PublicGame, Question, Quorum, Traffic } from '@kyfan/game';
import { ProtocolError, expectType, roundOf } from '@kyfan/protocol';
import type { Envelope } from '@kyfan/protocol';
import { hold } from './hold';
import type { Link } from './link';
import type { CoordinatorOptions } from './options';
import { Polling } from './polling';

interface OpenRound {
  question: Question;
  quorum?: Quorum;
  /** Without a quorum: the answers so far, and how many players' are still to come. */
  answer: Answer;
  awaited: number;
  /** The most simulated drop-outs of any one link. Links are asked again side by side, so that many rounds are added. */
  dropouts: number;
  resolve(answer: Answer | LatestAnswer): void;
  reject(error: Error): void;
}

/** Scatters questions and gathers answers, one round at a time. A process has one question at a time. */
export class Rounds {
  readonly router: Router;
  private readonly everyone: number[];
  private number = 0;
  private open?: OpenRound;
  /** While the rounds have a quorum. */
  private latest?: LatestAnswers;
  private readonly polling = new Polling(
    () => this.open !== undefined,
    (error) => this.abandon(error),
  );

  constructor(
    game: PublicGame,
    private readonly links: Set<Link>,
    private readonly traffic: Traffic,
    private readonly options: Pick<CoordinatorOptions, 'network' | 'onSeat'>,
  ) {
    this.router = new Router(game);
    this.everyone = [...game.players.keys()];
  }

  begin(question: Question, quorum?: Quorum): Promise<Answer | LatestAnswer> {
    if (this.open) throw new Error('a round is still open');
    return new Promise((resolve, reject) => {
      const answer = this.router.blankAnswer(question);
      const awaited = askedAmong(question, this.everyone);
      this.open = { question, quorum, answer, awaited, dropouts: 0, resolve, reject };
      this.latest = quorum && (this.latest ?? new LatestAnswers(this.router, question as PredictQuestion));
      this.number++;
      this.polling.start();
      for (const link of this.links) this.ask(link);
    });
  }

  /**
   * Puts the open round to a link, and says whether there is one for it. A lost link is not sent it, but holds it up.
   * A busy one is asked when it is free.
   */
  ask(link: Link): boolean {
    if (!this.open || !askedAmong(this.open.question, link.players)) return false;
    if (link.pending !== undefined) return true;
    link.askedAt = performance.now();
    link.dropouts = 0;
    if (link.connected) this.sendQuestion(link, this.open);
    return true;
  }

  send(link: Link, frame: Buffer): void {
    this.count(frame.length);
    link.connection.send(frame);
  }

  count(bytes: number): void {
    this.traffic.messages++;
    this.traffic.bytes += bytes;
  }

  receive(link: Link, message: Envelope, bytes: number): void {
    expectType(message, 'answer');
    const round = roundOf(message);
    if (round > this.number) throw new ProtocolError('unexpected', `round ${round} has not been asked`);
    const isUnwantedOrRepeated = round !== link.pending || link.cancelHold;
    if (isUnwantedOrRepeated) return;

    const part = link.frames.readAnswer(message, link.question!);
    const { network } = this.options;
    if (network) this.delay(link, part, network({ players: link.players, bytes: link.askedBytes + bytes }));
    else this.accept(link, part);
  }

  /** Whoever takes a lost link's seats may group them otherwise, so its answer to the open round is awaited again. */
  withdraw(link: Link): void {
    link.cancelHold?.();
    link.pending = undefined;
    if (!this.open || link.answered !== this.number) return;
    this.open.awaited += askedAmong(this.open.question, link.players);
    link.askedAt = performance.now();
  }

  /** Ends the open round without its answer. Processes that are still computing are told, and another may begin. */
  abandon(error: Error): void {
    for (const link of this.links) link.abandon();
    this.open?.reject(error);
    this.open = this.latest = undefined;
  }

  private sendQuestion(link: Link, { question }: OpenRound): void {
    link.question = link.understood(this.router.slice(question, link.route, link.store));
    const frame = link.frames.writeQuestion(this.number, link.question);
    link.pending = this.number;
    link.askedBytes = frame.length;
    this.send(link, frame);
  }

  /** An answer to an earlier round counts only while the rounds have a quorum. */
  private accept(link: Link, part: Answer): void {
    const { open, latest } = this;
    link.answered = link.pending!;
    link.roundSeconds = (performance.now() - link.askedAt!) / 1000;
    link.pending = link.askedAt = undefined;
    latest?.place(part as PredictAnswer, link.route, link.answered);
    if (!open) return;
    const isLate = link.answered < this.number;
    if (!latest && !isLate) {
      this.router.place(part, link.route, open.answer);
      open.awaited -= askedAmong(open.question, link.players);
    }
    if (latest ? latest.suffice(this.number, this.links.size, open.quorum!) : open.awaited === 0) {
      this.open = undefined;
      this.traffic.extraRounds += open.dropouts;
      open.resolve(latest?.take(this.number) ?? open.answer);
    } else if (isLate) this.ask(link);
  }

  private delay(link: Link, part: Answer, { seconds, lost }: Fate): void {
    const { onSeat } = this.options;
    link.away = lost;
    link.cancelHold = hold(seconds, () => {
      link.cancelHold = undefined;
      if (!lost) return this.accept(link, part);
      link.away = false;
      this.askAgain(link);
      onSeat?.({ type: 'seated', process: link.status() });
    });
    if (lost) onSeat?.({ type: 'lost', process: link.status(), code: 'dropout', reason: 'a simulated drop-out' });
  }

  /** After a drop-out. If its round has ended meanwhile, the next question is no repeat. */
  private askAgain(link: Link): void {
    const { open } = this;
    if (open && link.pending === this.number) {
      open.dropouts = Math.max(open.dropouts, ++link.dropouts);
      return this.sendQuestion(link, open);
    }
    link.pending = link.askedAt = undefined;
    this.ask(link);
  }
}
