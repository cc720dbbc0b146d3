import { ownSet, type Seat } from '@kyfan/game';
import type { Cost } from './cost';
import { CostByFormula } from './formula-cost';
import { CostByFunction } from './function-cost';
import { CostByLinearInputs } from './linear-input-cost';
import { CostByMatrix } from './matrix-cost';
import { CostByTable } from './table-cost';

export function costOf({ player, cost }: Seat): Cost {
  switch (cost.kind) {
    case 'formula': {
      const [size, inputs] = [player.lower.length, player.reads.length];
      return CostByLinearInputs.of(cost, size, inputs) ?? new CostByFormula(cost, size, inputs);
    }
    case 'matrix':
      return new CostByMatrix(cost, player.reads.length, ownSet(player).simplices);
    case 'table':
      return new CostByTable(cost);
    case 'function':
      return new CostByFunction(cost, player);
  }
}
