import { linearFunction, type Random, type RankOneTerm, type Restriction, seededRandom } from '../src';
import type { Problem } from './problems';

/** Collects a set around a known point, so that every row's bound can be stated by its slack there. */
class Builder {
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly inside: number[] = [];
  readonly restrictions: Restriction[] = [];
  readonly lowRank: RankOneTerm[] = [];

  constructor(readonly random: Random) {}

  coordinate(lower: number, at: number, upper: number): number {
    this.lower.push(lower);
    this.upper.push(upper);
    return this.inside.push(at) - 1;
  }

  /** An equality if there is no `slack`. */
  row(entries: number[][], slack?: number, coupling = false): void {
    const [index, value] = [0, 1].map((k) => entries.toSorted(([a], [b]) => a - b).map((entry) => entry[k]));
    const level = index.reduce((sum, j, k) => sum + value[k] * this.inside[j], slack ?? 0);
    this.restrictions.push({ g: linearFunction({ index, value }, -level), equality: slack === undefined, coupling });
  }

  /** 0 about half of the time, which makes the known point degenerate. */
  room(): number {
    return Math.max(0, this.random.normal());
  }
}

const range = (count: number) => [...Array(count).keys()];

export const SPARSE_SETS = {
  /** Flows on a grid, with one redundant balance for each commodity, many empty roads, and a term for each road. */
  networks(set: Builder) {
    const side = 7;
    const roads = range(side * side).flatMap((from) =>
      [from % side < side - 1 ? from + 1 : -1, from + side < side * side ? from + side : -1].flatMap((to) =>
        to < 0
          ? []
          : [
              [from, to],
              [to, from],
            ],
      ),
    );
    const flows = range(4).map(() =>
      roads.map(() => set.coordinate(0, set.random.uniform() < 0.1 ? 1 + set.random.integer(9) : 0, Infinity)),
    );
    for (const flow of flows) {
      for (const node of range(side * side)) {
        set.row(
          roads.flatMap(([from, to], e) => (from === node ? [[flow[e], 1]] : to === node ? [[flow[e], -1]] : [])),
        );
      }
    }
    roads.forEach((_, e) => {
      const index = flows.map((flow) => flow[e]);
      set.lowRank.push({ row: { index, value: index.map(() => 1) }, slope: 10 * set.room(), target: 1 });
    });
  },

  /** Cars with bounded acceleration, each of which must stay behind the one before. */
  dynamics(set: Builder) {
    let ahead: number[] = [];
    for (let car = 0; car < 4; car++) {
      let [p, v] = [set.coordinate(0, 0, 0), set.coordinate(1, 1, 1)];
      ahead = range(60).map((t) => {
        const u = set.coordinate(-1, set.random.integer(3) - 1, 1);
        const speed = set.coordinate(-Infinity, set.inside[v] + 0.25 * set.inside[u], Infinity);
        const place = set.coordinate(-Infinity, set.inside[p] + 0.25 * set.inside[v], Infinity);
        set.row([
          [speed, 1],
          [v, -1],
          [u, -0.25],
        ]);
        set.row([
          [place, 1],
          [p, -1],
          [v, -0.25],
        ]);
        if (car > 0)
          set.row(
            [
              [place, 1],
              [ahead[t], -1],
            ],
            set.room(),
            true,
          );
        [p, v] = [place, speed];
        return place;
      });
    }
  },

  /** One capacity that bounds the output in each of many scenarios. */
  scenarios(set: Builder) {
    const capacity = set.coordinate(0, 1, Infinity);
    for (let s = 0; s < 400; s++)
      set.row(
        [
          [set.coordinate(0, 1, Infinity), 1],
          [capacity, -1],
        ],
        0,
      );
  },

  /** Budgets for many players, under hundreds of dense rows of which few bind. */
  'dense rows'(set: Builder) {
    const all = range(40).flatMap(() => {
      const own = range(4).map(() => set.coordinate(0, set.room(), 5));
      set.row(own.map((j) => [j, 1]));
      return own;
    });
    for (let k = 0; k < 200; k++)
      set.row(
        all.map((j) => [j, set.random.normal()]),
        30 * set.random.uniform(),
        true,
      );
  },
};

export function sparseProblem(kind: keyof typeof SPARSE_SETS, seed: number): Problem {
  const random = seededRandom(seed);
  const set = new Builder(random);
  SPARSE_SETS[kind](set);
  const { lower, upper, restrictions, lowRank } = set;
  const inside = Float64Array.from(set.inside);
  return {
    description: { lower, upper, simplices: [], restrictions },
    inside,
    unit: inside.map(() => 1),
    v: inside.map((at) => at + [1, 30][seed % 2] * random.normal()),
    metric: inside.map(() => 10 ** (2 * random.uniform() - 1)),
    lowRank,
    random,
  };
}
