import { didYouMean } from '@kyfan/formula';
import * as z from 'zod/mini';
import { quoted } from '../text/excerpt';
import { COMMA_HINT } from './fault';

/** What people write for a key where they do not misspell it. */
const SYNONYMS = {
  min: ['lower', 'lb', 'low'],
  max: ['upper', 'ub', 'high'],
  start: ['initial', 'init', 'guess'],
  size: ['length', 'dimension', 'dim'],
  variables: ['vars', 'strategy', 'strategies'],
  parameters: ['params', 'constants'],
  cost: ['objective', 'minimize', 'loss'],
  payoff: ['utility', 'profit', 'maximize'],
  from: ['table', 'file', 'csv'],
  shared: ['constraints'],
  name: ['title'],
  format: ['version'],
};

function unknownKey(key: string, known: string[]): string {
  const synonym = Object.entries(SYNONYMS).find(([to, from]) => known.includes(to) && from.includes(key.toLowerCase()));
  let hint = synonym ? `; did you mean "${synonym[0]}"?` : didYouMean(key, known);
  if (/^\w+[:=]/.test(key)) hint = `; write a colon and a space after a key, as in "${key.replace(/[:=]/, ': ')}"`;
  if (/^\d+$/.test(key)) hint = '; write numbers with a decimal point and no thousands separator';
  if (key.includes(')')) hint = COMMA_HINT;
  return `unknown key ${quoted(key)}${hint || `; the keys here are ${known.join(', ')}`}`;
}

/** A map with these keys and no others. */
export function keys<Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? unknownKey(issue.keys[0], Object.keys(shape)) : undefined),
  });
}
