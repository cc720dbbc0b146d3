import { InputError } from '@kyfan/game';
import { decoderFor } from '../text/encodings';
import { quoted } from '../text/excerpt';

export const DELIMITERS = { tab: '\t', semicolon: ';', pipe: '|', comma: ',', space: ' ' } as const;
const DECIMALS = ['point', 'comma'] as const;
const LABELS = ['none', 'rows', 'columns', 'both'] as const;
const CELLS = ['numbers', 'pairs'] as const;

export type Decimal = (typeof DECIMALS)[number];

/** Settles what a file leaves open. Whatever is not given is worked out from the file. */
export interface TableOptions {
  encoding?: string;
  delimiter?: keyof typeof DELIMITERS;
  decimal?: Decimal;
  labels?: (typeof LABELS)[number];
  cells?: (typeof CELLS)[number];
  sheet?: string;
  /** Told of each reading that is likely but not certain. */
  onWarning?(message: string): void;
}

type OptionName = Exclude<keyof TableOptions, 'onWarning'>;

/** Each is a flag of the command, and a key beside a file's name in a game file. */
export const TABLE_OPTIONS: Record<OptionName, { meaning: string; type: readonly string[] | 'text' }> = {
  encoding: { meaning: 'the encoding of files that are not Unicode, such as windows-1250', type: 'text' },
  delimiter: { meaning: 'what stands between the cells of a table', type: Object.keys(DELIMITERS) },
  decimal: { meaning: 'the decimal mark in a table', type: DECIMALS },
  labels: { meaning: "which of a matrix's rows and columns have labels", type: LABELS },
  cells: { meaning: 'whether a cell of a matrix game, such as 3,1, is one number or a pair of payoffs', type: CELLS },
  sheet: { meaning: 'the sheet of an .xlsx workbook', type: 'text' },
};

export function checkTableOptions(options: TableOptions): void {
  if (options.encoding !== undefined) decoderFor(options.encoding);
  for (const [name, { type }] of Object.entries(TABLE_OPTIONS)) {
    const value = options[name as OptionName];
    if (value === undefined || type === 'text' || type.includes(value)) continue;
    throw new InputError(`${name} cannot be ${quoted(String(value))}: it must be one of ${type.join(', ')}`);
  }
}

/** How a message names an option, with the values that could apply. */
export function optionText(name: OptionName, ...values: string[]): string {
  return `${values.map((value) => `--${name} ${value}`).join(' or ')} (in a game file, the key "${name}")`;
}
