import { didYouMean } from '@kyfan/formula';
import type { Label } from '@kyfan/game';
import { quoted } from '../../text/excerpt';
import { shown } from '../../text/label';

/** A set: distinct members in order. */
export class Members {
  private positions?: Map<Label, number>;
  private listed?: Label[];
  readonly size: number;
  /** Where a range begins. */
  private readonly first?: number;

  /** A range is listed only when it is gone through. A subset has the set that it was taken from as its `parent`. */
  constructor(
    members: Label[] | { first: number; size: number },
    readonly name?: string,
    readonly parent?: Members,
  ) {
    this.listed = Array.isArray(members) ? members : undefined;
    this.first = Array.isArray(members) ? undefined : members.first;
    this.size = Array.isArray(members) ? members.length : members.size;
  }

  get list(): Label[] {
    return (this.listed ??= Array.from({ length: this.size }, (_, k) => this.first! + k));
  }

  /** The set at the top of its chain of subsets. */
  get root(): Members {
    return this.parent?.root ?? this;
  }

  /** Equal for sets with the same members. */
  get key(): string {
    return this.first === undefined ? JSON.stringify(this.list) : `${this.first}+${this.size}`;
  }

  at(position: number): Label {
    return this.first === undefined ? this.list[position] : this.first + position;
  }

  /** −1 for a label that is no member. */
  positionOf(label: Label): number {
    if (this.first !== undefined) {
      const position = typeof label === 'number' ? label - this.first : -1;
      return Number.isInteger(position) && position >= 0 && position < this.size ? position : -1;
    }
    this.positions ??= new Map(this.list.map((member, k) => [member, k]));
    return this.positions.get(label) ?? -1;
  }

  /** Whether a table may hold this label for a longer horizon than the game's. */
  isBeyondRange(label: Label): boolean {
    return this.root.first !== undefined && Number.isInteger(label) && this.root.positionOf(label) < 0;
  }

  /** Says that the label is no member. */
  lacks(label: Label): string {
    const members =
      this.first !== undefined
        ? `${this.first}..${this.first + this.size - 1}`
        : this.list.slice(0, 6).map(shown).join(', ') + (this.size > 6 ? `, …, ${shown(this.at(this.size - 1))}` : '');
    const set =
      this.name === undefined ? members : `the set ${quoted(this.name)} (${this.size > 0 ? members : 'empty'})`;
    const hint = typeof label === 'string' && this.first === undefined ? didYouMean(label, this.list.map(String)) : '';
    return `${shown(label)} is not in ${set}${hint}`;
  }
}
