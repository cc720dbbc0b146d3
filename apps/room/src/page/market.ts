import { figure } from '@kyfan/dashboard/page';
import type { Summary } from '../messages';

/** The aggregates and the prices, as terms and values. */
export function marketFacts({ aggregates, prices }: Summary): [term: string, value: string, meaning?: string][] {
  return [
    ...aggregates.map(({ label, value }): [string, string] => [label, figure(value, 4)]),
    ...prices.map(({ label, price, use }): [string, string, string?] => [
      `${label} price`,
      figure(price, 4),
      use === undefined ? undefined : `${figure(100 * use, 3)}% used`,
    ]),
  ];
}
