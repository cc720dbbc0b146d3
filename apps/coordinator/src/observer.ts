import { createHmac, randomBytes } from 'node:crypto';
import { RunBroken, printable, readPositions, withLinkDelays } from '@kyfan/game';
import type { Network, Peers, Plan, PublicGame, Report, Traffic } from '@kyfan/game';
import { countOf, readAddress, readReport, textOf, writeIntroduction, writeWatch } from '@kyfan/protocol';
import type { Contact, Envelope } from '@kyfan/protocol';
import { hold } from './hold';
import type { Link } from './link';
import { namePlayers } from './names';
import { Polling } from './polling';
import type { Seats } from './seats';

/** One start of the players' iteration. It lasts until a process joins that was not introduced in it. */
interface Session {
  id: string;
  totals: number;
  /** The round of the last watch, and what the players had sent by the last report. */
  round: number;
  sent: { messages: number; bytes: number };
}

interface Watch {
  rounds: number;
  plan(): Plan;
  /** Whether the session's round has been moved on for it. */
  hasBegun: boolean;
  asked: Set<Link>;
  reports: Map<Link, Report>;
  resolve(report: Report): void;
}

export const OBSERVED = ['address', 'report', 'unreachable'];

/** The coordinator's part in the method `consensus`: it introduces the processes to their neighbours, and watches them. */
export class Observer {
  private readonly addresses = new WeakMap<Link, { url: string; session?: string }>();
  private session?: Session;
  private open?: Watch;
  private reject?: (error: Error) => void;
  private failure?: Error;
  private readonly polling = new Polling(
    () => this.reject !== undefined,
    (error) => this.reject?.(error),
  );

  constructor(
    private readonly game: PublicGame,
    private readonly seats: Seats,
    private readonly traffic: Traffic,
    private readonly grace: number,
    private readonly send: (link: Link, frame: Buffer) => void,
  ) {}

  /** Room for a report on all players. */
  get reportBytes(): number {
    const { game } = this;
    return 8 * game.players.length * (readPositions(game).length + game.shared.length);
  }

  /** The players as peers. A simulated network's delays between them are imposed here, on their report. */
  under(network?: Network): Peers {
    const peers: Peers = { watch: (rounds, plan) => this.watch(rounds, plan) };
    if (!network) return peers;
    return withLinkDelays(peers, network, ({ seconds, extraRounds, messages, bytes }) => {
      this.traffic.extraRounds += extraRounds;
      this.traffic.messages += messages;
      this.traffic.bytes += bytes;
      let cancel: (() => void) | undefined;
      return this.wait<void>((resolve) => (cancel = hold(seconds, resolve))).finally(() => cancel?.());
    });
  }

  /** The open watch and all later ones reject with this. */
  fail(error: Error): void {
    this.failure = error;
    this.reject?.(error);
  }

  /** Takes a message of an `OBSERVED` type. */
  receive(link: Link, message: Envelope): void {
    const { open, session } = this;
    if (message.type === 'address') {
      this.addresses.set(link, readAddress(message));
      return open && this.proceed(open);
    }
    if (textOf(message, 'session') !== session?.id || !open?.asked.has(link)) return;
    if (message.type === 'unreachable') return this.onUnreachable(link, message);
    if (countOf(message, 'round') !== session.round) return;
    open.reports.set(link, readReport(message, link.players.length, link.route.own.length, session.totals));
    link.roundSeconds = (performance.now() - (link.askedAt ?? performance.now())) / 1000 / open.rounds;
    link.askedAt = undefined;
    if ([...this.seats.links].every((each) => open.reports.has(each))) open.resolve(this.gather(open, session));
  }

  private wait<T>(begin: (resolve: (value: T) => void) => void): Promise<T> {
    if (this.failure) return Promise.reject(this.failure);
    this.polling.start();
    return new Promise<T>((resolve, reject) => {
      this.reject = reject;
      begin(resolve);
    }).finally(() => (this.reject = undefined));
  }

  private async watch(rounds: number, plan: () => Plan): Promise<Report> {
    try {
      return await this.wait<Report>((resolve) =>
        this.proceed((this.open = { rounds, plan, hasBegun: false, asked: new Set(), reports: new Map(), resolve })),
      );
    } finally {
      for (const link of this.open?.asked ?? []) link.abandon();
      this.open = undefined;
    }
  }

  /** Asks whoever has not been asked, once every seat is held by a process that has said where it listens. */
  private proceed(open: Watch): void {
    const links = [...this.seats.links];
    if (!this.seats.full() || !links.every((link) => this.addresses.has(link))) return;
    if (!this.session || links.some((link) => this.addresses.get(link)!.session !== this.session!.id)) {
      // The rounds of a watch that was cut short count in full.
      this.traffic.extraRounds += 1 + (open.hasBegun ? open.rounds : 0);
      this.session = this.introduce(links, open.plan());
      Object.assign(open, { hasBegun: false, asked: new Set(), reports: new Map() });
    }
    if (!open.hasBegun) this.session.round += open.rounds;
    open.hasBegun = true;
    for (const link of links.filter((link) => !open.asked.has(link))) {
      open.asked.add(link);
      link.askedAt = performance.now();
      this.send(link, writeWatch(this.session.id, this.session.round));
    }
  }

  private introduce(links: Link[], { common, players }: Plan): Session {
    const [id, secret] = [randomBytes(8).toString('hex'), randomBytes(32)];
    const holders = new Map(links.flatMap((link) => link.players.map((player) => [player, link])));
    for (const link of links) {
      const plans = link.players.map((player) => players[player]);
      const others = new Set(plans.flatMap(({ neighbours }) => neighbours.map((player) => holders.get(player)!)));
      others.delete(link);
      const contacts = Array.from(others, (other): Contact => {
        const pair = [link.players[0], other.players[0]].sort().join();
        const key = createHmac('sha256', secret).update(pair).digest('hex');
        return { players: other.players, url: this.addresses.get(other)!.url, key };
      });
      this.addresses.get(link)!.session = id;
      for (const frame of writeIntroduction({ session: id, common, players: plans, contacts, grace: this.grace }))
        this.send(link, frame);
    }
    return { id, totals: common.totals.length, round: 0, sent: { messages: 0, bytes: 0 } };
  }

  /** A process that the coordinator has lost too has its own time of grace. */
  private onUnreachable(link: Link, message: Envelope): void {
    const player = countOf(message, 'player');
    const other = [...this.seats.links].find(({ players }) => players[0] === player);
    const url = other?.connected && this.addresses.get(other)?.url;
    if (!url) return;
    const [who, whom] = [link, other].map(({ players }) => namePlayers(this.game, players));
    const remedy = 'Give `kyfan player --listen` an address that the neighbours can reach';
    this.fail(
      new RunBroken(`${who} cannot reach ${whom} at ${url} (${printable(textOf(message, 'reason'))}). ${remedy}`),
    );
  }

  private gather({ reports }: Watch, { totals, sent }: Session): Report {
    const { dimension, players } = this.game;
    const [damping, singular] = [0, 1].map(() => new Float64Array(players.length));
    const [strategies, estimates] = [new Float64Array(dimension), new Float64Array(players.length * totals)];
    const whole = { strategies, estimates, damping, singular, messages: -sent.messages, bytes: -sent.bytes };
    for (const link of this.seats.links) {
      const part = reports.get(link)!;
      link.route.own.forEach((j, at) => (strategies[j] = part.strategies[at]));
      link.players.forEach((player, k) => {
        estimates.set(part.estimates.subarray(k * totals, (k + 1) * totals), player * totals);
        [damping[player], singular[player]] = [part.damping[k], part.singular[k]];
      });
      whole.messages += part.messages;
      whole.bytes += part.bytes;
    }
    for (const counts of [sent, this.traffic]) {
      counts.messages += whole.messages;
      counts.bytes += whole.bytes;
    }
    return whole;
  }
}
