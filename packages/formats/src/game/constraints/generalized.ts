import type { Constraint, GeneralizedConstraints, ProfileFunction, PublicPlayer } from '@kyfan/game';
import { leavesOf } from '@kyfan/formula';
import type { Aggregates } from '../costs/aggregates';
import { type Input, inputsIn, type Reads } from '../costs/reads';
import type { Names } from '../names/names';
import type { Resolved, Sum } from '../names/resolved';
import { type Group, who } from '../players/group';
import type { Rows } from '../players/rows';
import { type Checks, isConstant } from './checks';
import { smoothFunctions } from './links';
import { Template } from './template';

/** A comparison among a player's own constraints that reads its rivals. */
export interface RivalConstraint {
  text: string;
  /** The indices' values, as a message gives them. */
  at: string;
  equality: boolean;
  /** It adds the player's own term to each sum in `shares`. */
  g: Resolved;
  shares: Map<Sum, Resolved>;
  checks: Checks;
}

/** One of them, as it is left to be tried for convexity once the whole game is known. */
export interface Unchecked {
  player: PublicPlayer;
  constraint: Constraint;
  checks: Checks;
  subject(): string;
}

/** The constraints that some rows have in common, and what those read. */
export interface Bundle {
  constraints: RivalConstraint[];
  inputs: Input[];
}

const NONE: Bundle = { constraints: [], inputs: [] };

/** A group's constraints that read rivals. They come before its costs, which list what the player reads in all. */
export class Generalized {
  private readonly bundles: Bundle[] = [];

  constructor(
    private readonly group: Group,
    private readonly names: Names,
    private readonly aggregates: Aggregates,
  ) {}

  /** `further` are inputs that the rows must be sent for another reason, as an open seat's are. */
  add(rows: Rows, constraints: RivalConstraint[], further: Input[] = []): void {
    const inputs = constraints
      .flatMap(({ g, checks }) => inputsIn(leavesOf(g), this.aggregates, checks.path))
      .concat(further);
    const grown = new Map<Bundle, Bundle>();
    for (const row of rows.list) {
      const before = this.of(row);
      if (!grown.has(before))
        grown.set(before, {
          constraints: before.constraints.concat(constraints),
          inputs: before.inputs.concat(inputs),
        });
      this.bundles[row] = grown.get(before)!;
    }
  }

  of(row: number): Bundle {
    return this.bundles[row] ?? NONE;
  }

  /** Gives the constraints to rows that have the same bundle and the same reads. */
  attach(rows: Rows, reads: Reads, players: PublicPlayer[], unchecked: Unchecked[]): void {
    const { group, names } = this;
    const { constraints } = this.of(rows.list[0]);
    if (constraints.length === 0) return;
    const size = players[rows.list[0]].lower.length;
    const inputOf = (leaf: Parameters<Reads['inputOf']>[0]): number => reads.inputOf(leaf);
    const shares = new Map<number, Template>();
    const functions = constraints.map(({ g, equality, shares: terms, checks: { path } }) => {
      for (const [sum, term] of terms)
        if (!shares.has(inputOf(sum))) shares.set(inputOf(sum), new Template(term, names, path, { group }));
      return smoothFunctions(g, equality, names, path, {
        group,
        indexOf: (leaf) => (leaf.kind === 'own' ? leaf.index : size + inputOf(leaf)),
      });
    });
    const ordered = [...shares].sort(([a], [b]) => a - b);
    for (const row of rows.list) {
      const player = players[row];
      const generalized: GeneralizedConstraints = {
        constraints: [],
        shares: ordered.map(([input, share]) => ({ input, sum: share.at(row) })),
      };
      constraints.forEach(({ text, at, equality, checks }, k) => {
        const subject = (): string => `the constraint of ${who(group, row)}${at}`;
        for (const g of functions[k](row)) {
          const written = checks.possible({ name: `${player.name}: ${text}`, equality, g }, subject);
          if (isConstant(written.g)) continue;
          // A row's data may cancel all that it reads of the others.
          if (readsOnly(g, size)) player.constraints.push(checks.convex(written, player, subject));
          else {
            generalized.constraints.push(written);
            if (g.terms.length > 0) unchecked.push({ player, constraint: written, checks, subject });
          }
        }
      });
      if (generalized.constraints.length > 0) player.generalized = generalized;
    }
  }
}

function readsOnly({ index, terms }: ProfileFunction, size: number): boolean {
  return index.every((k) => k < size) && terms.every(({ variables }) => variables.every((k) => k < size));
}
