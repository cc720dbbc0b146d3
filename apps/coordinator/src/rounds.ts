import { Router, askedAmong } from '@kyfan/game';
import type { Answer, Fate, PublicGame, Question, Traffic } from '@kyfan/game';
import { poll } from '@kyfan/numerics';
import { ProtocolError, expectType, roundOf } from '@kyfan/protocol';
import type { Envelope } from '@kyfan/protocol';
import { hold } from './hold';
import type { Link } from './link';
import type { CoordinatorOptions } from './options';

const POLL_MILLISECONDS = 50;

interface OpenRound {
  question: Question;
  answer: Answer;
  /** The players whose answers are still to come. */
  awaited: number;
  /** The most simulated drop-outs of any one link. Links are asked again side by side, so that many rounds are added. */
  dropouts: number;
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

/** Scatters questions and gathers answers, one round at a time. */
export class Rounds {
  readonly router: Router;
  private readonly everyone: number[];
  private number = 0;
  private open?: OpenRound;
  private polling?: NodeJS.Timeout;

  constructor(
    game: PublicGame,
    private readonly links: Set<Link>,
    private readonly traffic: Traffic,
    private readonly options: Pick<CoordinatorOptions, 'network' | 'onSeat'>,
  ) {
    this.router = new Router(game);
    this.everyone = [...game.players.keys()];
  }

  begin(question: Question): Promise<Answer> {
    if (this.open) throw new Error('a round is still open');
    return new Promise((resolve, reject) => {
      const answer = this.router.blankAnswer(question);
      const awaited = askedAmong(question, this.everyone);
      this.open = { question, answer, awaited, dropouts: 0, resolve, reject };
      this.number++;
      this.polling ??= setInterval(() => this.poll(), POLL_MILLISECONDS).unref();
      for (const link of this.links) this.ask(link);
    });
  }

  /** Puts the open round to a link, and says whether there is one for it. A lost link is not sent it, but holds it up. */
  ask(link: Link): boolean {
    if (!this.open || !askedAmong(this.open.question, link.players)) return false;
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
    const { open } = this;
    const staleOrRepeated = !open || round < this.number || round === link.answered || link.cancelHold;
    if (staleOrRepeated || link.askedAt === undefined) return;

    this.router.place(link.frames.readAnswer(message, link.question!), link.route, open.answer);
    const { network } = this.options;
    if (network) this.delay(link, open, network({ players: link.players, bytes: link.askedBytes + bytes }));
    else this.accept(link, open);
  }

  /** Whoever takes a lost link's seats may group them otherwise, so its answer to the open round is awaited again. */
  withdraw(link: Link): void {
    link.cancelHold?.();
    if (!this.open || link.answered !== this.number) return;
    this.open.awaited += askedAmong(this.open.question, link.players);
    link.askedAt = performance.now();
  }

  /** Ends the open round without its answer. Processes that are still computing are told, and another may begin. */
  abandon(error: Error): void {
    for (const link of this.links) link.abandon();
    this.open?.reject(error);
    this.open = undefined;
  }

  isOpen(round: number): boolean {
    return this.open !== undefined && round === this.number;
  }

  /** Waiting for the players is long work too, which the run's deadline must be able to cancel. */
  private poll(): void {
    try {
      if (this.open) return poll();
    } catch (error) {
      this.abandon(error as Error);
    }
    clearInterval(this.polling);
    this.polling = undefined;
  }

  private sendQuestion(link: Link, { question }: OpenRound): void {
    link.question = link.understood(this.router.slice(question, link.route, link.store));
    const frame = link.frames.writeQuestion(this.number, link.question);
    link.askedBytes = frame.length;
    this.send(link, frame);
  }

  private accept(link: Link, open: OpenRound): void {
    link.answered = this.number;
    link.roundSeconds = (performance.now() - link.askedAt!) / 1000;
    link.askedAt = undefined;
    open.awaited -= askedAmong(open.question, link.players);
    if (open.awaited > 0) return;
    this.open = undefined;
    this.traffic.extraRounds += open.dropouts;
    open.resolve(open.answer);
  }

  private delay(link: Link, open: OpenRound, { seconds, lost }: Fate): void {
    const { onSeat } = this.options;
    link.away = lost;
    link.cancelHold = hold(seconds, () => {
      link.cancelHold = undefined;
      if (!lost) return this.accept(link, open);
      link.away = false;
      open.dropouts = Math.max(open.dropouts, ++link.dropouts);
      this.sendQuestion(link, open);
      onSeat?.({ type: 'seated', process: link.status() });
    });
    if (lost) onSeat?.({ type: 'lost', process: link.status(), code: 'dropout', reason: 'a simulated drop-out' });
  }
}
