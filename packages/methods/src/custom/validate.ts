import { InputError } from '@kyfan/game';
import type { CustomMethod } from './interface';

const MOST_NAME = 100;

type Rule = [holds: (value: unknown) => boolean, wanted: string];

const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function'];
const POSITIVE: Rule = [(value) => typeof value === 'number' && value > 0 && value < Infinity, 'a positive number'];
const RULES: Record<keyof CustomMethod, Rule> = {
  name: [
    (value) => typeof value === 'string' && value.trim() !== '' && value.length <= MOST_NAME && !/\p{C}/u.test(value),
    `a line of text, of at most ${MOST_NAME} characters`,
  ],
  scaling: [(value) => value === 'uniform' || value === 'diagonal', '"uniform" or "diagonal"'],
  rho: POSITIVE,
  priceWeight: POSITIVE,
  start: FUNCTION,
  step: FUNCTION,
};

/** A method as a plain object, or a refusal that names its `file`. Further members are the author's own. */
export function acceptMethod(given: unknown, file?: string): CustomMethod {
  const method = Object(given) as Record<string, unknown>;
  if (method.step === undefined) {
    throw new InputError('a method is an object with a function "step", and this has none', { file });
  }
  for (const [key, [holds, wanted]] of Object.entries(RULES)) {
    if (method[key] !== undefined && !holds(method[key]))
      throw new InputError(`the method's "${key}" must be ${wanted}`, { file });
  }
  const { name, scaling, rho, priceWeight, start, step } = given as CustomMethod;
  return { name, scaling, rho, priceWeight, start: start?.bind(given), step: step.bind(given) };
}
