import { InputError, resolveTable, type Setting } from '@kyfan/game';
import type { CustomMethod } from './custom/interface';
import { acceptMethod } from './custom/validate';

export const METHOD_NAMES = [
  'accelerated',
  'algorithm1',
  'algorithm2',
  'reflected',
  'extragradient',
  'projected-gradient',
  'best-response',
  'asynchronous',
  'consensus',
] as const;
export type MethodName = (typeof METHOD_NAMES)[number];
const COUPLING_NAMES = ['prices', 'exact'] as const;

/** One value, or a list that the iterations cycle through. */
export type Schedule = number | number[];

export interface Settings {
  /** A built-in method's name, or that of the user's own. */
  method: string;
  coupling: (typeof COUPLING_NAMES)[number];
  tol: number;
  maxRounds: number;
  timeLimit?: number;
  rho?: Schedule;
  gamma?: Schedule;
  weight?: Schedule;
  lookahead?: number;
  quorum?: number;
  maxDelay?: number;
  /** ring, grid, complete, random:P, or the path of a table of links. */
  graph?: string;
}

/** Settings as a user gives them. */
export interface GivenSettings extends Partial<Omit<Settings, 'method'>> {
  method?: MethodName | CustomMethod;
}

/** They are filled in by the one method that reads them, so that the records of other runs do not name them. */
export const DEFAULT_QUORUM = { share: 0.8, maxDelay: 50 };

export const SETTINGS: Record<keyof Settings, Setting<Settings>> = {
  method: { meaning: 'the algorithm', type: METHOD_NAMES, default: 'accelerated' },
  coupling: { meaning: 'how shared constraints are met', type: COUPLING_NAMES, default: 'prices' },
  tol: {
    meaning: 'the relative accuracy that counts as solved',
    type: 'number',
    default: 1e-8,
    fault: (tol) => !(tol > 0 && tol < 1) && 'it must lie between 0 and 1',
  },
  maxRounds: {
    meaning: 'stop after this many rounds',
    type: 'number',
    default: 100_000,
    fault: (rounds) => !(Number.isInteger(rounds) && rounds >= 1) && 'it must be a whole number, at least 1',
  },
  timeLimit: {
    meaning: 'stop after this many seconds',
    type: 'number',
    fault: (seconds) => !(seconds > 0) && 'it must be positive',
  },
  rho: {
    meaning: 'the regularization ρ of (3.1) and (3.2); chosen and adapted if not given',
    type: 'schedule',
    fault: (rho) => !(rho > 0 && rho < Infinity) && 'Theorems 1 and 2 need ρ bounded away from 0 and ∞',
  },
  gamma: {
    meaning: 'the step-size factor γ, in (0, 2)',
    type: 'schedule',
    fault: (gamma) => !(gamma > 0 && gamma < 2) && 'Lemma 2 needs 0 < γ < 2',
  },
  weight: {
    meaning: "the weight of the coordinator's step x⁺⁺ in the compromise; the players' step y⁺⁺ gets the rest",
    type: 'schedule',
    fault: (weight, { method }) => {
      if (!(weight >= 0 && weight <= 1)) return 'the compromise needs two non-negative weights that add up to 1';
      if (method === 'algorithm2') return weight === 1 && 'Theorem 2 needs the weight of y⁺⁺ bounded away from 0';
      return weight === 0 && 'Theorem 1 needs the weight of x⁺⁺ bounded away from 0';
    },
  },
  lookahead: {
    meaning: 'the bound K on the second prediction of algorithm1 and algorithm2; without it, that prediction is x',
    type: 'number',
    fault: (bound) => !(bound >= 0 && bound < Infinity) && 'Theorems 1 and 2 need a finite bound K ≥ 0',
  },
  quorum: {
    meaning: `the share of the processes whose answers the asynchronous method waits for; ${DEFAULT_QUORUM.share} if not given`,
    type: 'number',
    fault: (share) => !(share > 0 && share <= 1) && 'it must be above 0 and at most 1, as 0.8 is',
  },
  maxDelay: {
    meaning: `how many rounds old an answer may be, before the asynchronous method waits for a newer one; ${DEFAULT_QUORUM.maxDelay} if not given`,
    type: 'number',
    fault: (rounds) => !(Number.isInteger(rounds) && rounds >= 0) && 'it must be a whole number, at least 0',
  },
  graph: {
    meaning:
      'who talks to whom under the method consensus: ring, grid, complete, random:P or a .csv file of links; ring if not given',
    type: 'text',
  },
};

/** Fills in the defaults, and refuses a value with the condition that it breaks. Other keys are passed over. */
export function resolveSettings({ method, ...given }: GivenSettings | Settings): Settings {
  if (method === 'consensus') {
    if (given.coupling === 'exact')
      throw new InputError(
        'coupling cannot be exact: under the method consensus no one could project onto the shared constraints',
      );
    given.graph ??= 'ring';
  }
  if (typeof method !== 'object' || !method) return resolveTable(SETTINGS, { ...given, method });
  const name = methodName(acceptMethod(method));
  if (isBuiltIn(name)) throw new InputError(`a method of your own cannot be named ${name}, as a built-in one is`);
  return { ...resolveTable<Settings>(SETTINGS, given), method: name };
}

export function methodName(method: string | CustomMethod): string {
  return typeof method === 'string' ? method : (method.name ?? 'custom');
}

export function isBuiltIn(name: string): name is MethodName {
  return METHOD_NAMES.includes(name as MethodName);
}

/** A schedule's value at an iteration. */
export function scheduled(schedule: Schedule, iteration: number): number {
  return typeof schedule === 'number' ? schedule : schedule[iteration % schedule.length];
}
