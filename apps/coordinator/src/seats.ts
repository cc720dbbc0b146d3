import type { Seating } from '@kyfan/game';
import type { Link } from './link';

/** Which link holds each player's seat. */
export class Seats {
  /** Those that hold a seat, connected or lost. */
  readonly links = new Set<Link>();
  private readonly holders: (Link | undefined)[];
  private readonly byTicket = new Map<string, Link>();

  constructor(count: number) {
    this.holders = new Array<Link | undefined>(count).fill(undefined);
  }

  /** The connected links that hold any of these seats. */
  rivals(players: number[]): Set<Link> {
    return new Set(players.map((index) => this.holders[index]).filter((link): link is Link => !!link?.connected));
  }

  give(link: Link): void {
    for (const index of link.players) {
      const former = this.holders[index];
      this.holders[index] = link;
      if (!former || --former.held > 0) continue;
      former.cancelGrace?.();
      this.links.delete(former);
      this.byTicket.delete(former.ticket);
    }
    this.links.add(link);
    this.byTicket.set(link.ticket, link);
  }

  withTicket(ticket: string): Link | undefined {
    return this.byTicket.get(ticket);
  }

  heldBy(link: Link): number[] {
    return link.players.filter((index) => this.holders[index] === link);
  }

  full(): boolean {
    let seated = 0;
    for (const link of this.links) if (link.connected) seated += link.players.length;
    return seated === this.holders.length;
  }

  seating(): Seating {
    const processes = Array.from(this.links, (link) => link.status()).sort((a, b) => a.players[0] - b.players[0]);
    const missing = this.full() ? [] : [...this.holders.keys()].filter((index) => !this.holders[index]?.connected);
    return { processes, missing };
  }
}
