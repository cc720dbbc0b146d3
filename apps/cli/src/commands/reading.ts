import { TABLE_OPTIONS, type ReadOptions, type TableOptions } from '@kyfan/formats';
import { givenOf } from '../flags';
import { warn } from '../terminal/status-line';

export interface ReadFlags extends TableOptions {
  set?: Record<string, number>;
}

export function tableOptions(flags: TableOptions): TableOptions {
  return { ...givenOf(flags, TABLE_OPTIONS), onWarning: warn };
}

export function readOptions(flags: ReadFlags): ReadOptions {
  return { ...tableOptions(flags), parameters: flags.set };
}
