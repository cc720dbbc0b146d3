import { seededRandom } from '@kyfan/numerics';
import { evaluatorAt } from './functions';
import type { ProfileFunction, Term } from './model';
import { sampleBetween } from './sample';

/** The terms in groups that share no variable. A sum is convex only if each such group is. */
function separateGroups(terms: Term[]): Term[][] {
  const parent = new Map<number, number>();
  const root = (variable: number): number => {
    let top = variable;
    while (parent.has(top)) top = parent.get(top)!;
    for (let v = variable, next; v !== top; v = next) {
      next = parent.get(v)!;
      parent.set(v, top);
    }
    return top;
  };
  for (const { variables } of terms) {
    for (const v of variables) if (root(v) !== root(variables[0])) parent.set(root(v), root(variables[0]));
  }
  const groups = new Map<number, Term[]>();
  for (const term of terms) {
    const top = root(term.variables[0]);
    if (!groups.get(top)?.push(term)) groups.set(top, [term]);
  }
  return [...groups.values()];
}

/** Whether two points of the box were found between which g rises above its chord. False proves nothing. */
export function isNonconvex(g: ProfileFunction, lower: ArrayLike<number>, upper: ArrayLike<number>): boolean {
  const random = seededRandom(1);
  const steps = g.terms.reduce((sum, term) => sum + term.formula.steps.length, 0);
  const trials = Math.max(2, Math.min(400, 1e6 / steps));
  const [from, middle, to]: number[][] = [[], [], []];
  return separateGroups(g.terms).some((group) => {
    const variables = [...new Set(group.flatMap((term) => term.variables))];
    for (let trial = 0; trial < trials; trial++) {
      const reach = 10 ** (trial % 2 ? 8 * random.uniform() - 2 : 0.5);
      const moving = trial % 4 < 2 ? 1 : 2 / variables.length;
      for (const j of variables) {
        from[j] = sampleBetween(lower[j], upper[j], 0, reach, random);
        to[j] = random.uniform() < moving ? sampleBetween(lower[j], upper[j], 0, reach, random) : from[j];
        middle[j] = (from[j] + to[j]) / 2;
      }
      let rise = 0;
      let terms = 0;
      for (const term of group) {
        for (const point of [from, middle, to]) {
          const evaluator = evaluatorAt(term, point);
          rise += evaluator.differentiate() * (point === middle ? 2 : -1);
          terms += evaluator.terms();
        }
      }
      if (rise > 1e-12 * terms) return true;
    }
    return false;
  });
}
