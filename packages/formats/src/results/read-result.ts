import { extname } from 'node:path';
import { InputError, newerFormat, type PlayerResult, type Result } from '@kyfan/game';
import { isMap } from '../document/entries';
import { placeAt, quoted } from '../text/excerpt';
import { resultFromCsv } from './result-csv';
import type { TableOptions } from '../tables/table-options';
import { readText } from '../text/text';

type Start = Pick<Result, 'players' | 'prices'>;

const FORMAT: Result['format'] = 1;

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message);
    throw new InputError(
      'this is not a result: it is not valid JSON',
      position ? placeAt(file, text, Number(position[1])) : { file },
    );
  }
}

function checkValues(file: string | undefined, values: unknown, what: string): Record<string, number | number[]> {
  if (!isMap(values)) throw new InputError(`${what} must map names to numbers`, { file });
  for (const [name, value] of Object.entries(values)) {
    // Unlike `every`, this also visits the entries that a list lacks.
    const bad = (Array.isArray(value) ? value : [value]).findIndex((entry) => !Number.isFinite(entry));
    if (bad < 0) continue;
    const entry = Array.isArray(value) ? `entry ${bad + 1} of ${quoted(name)}` : quoted(name);
    throw new InputError(`${entry} in ${what} must be a finite number`, { file });
  }
  return values as Record<string, number | number[]>;
}

/** The strategies and prices of a result, to start from. Only names and strategies must be there. */
export function checkResult(data: unknown, file?: string): Start {
  const { format = FORMAT, players, prices } = isMap(data) ? data : ({} as Record<string, unknown>);
  if (typeof format === 'number' && format > FORMAT) {
    throw new InputError(newerFormat('result', format, FORMAT), { file });
  }
  if (format !== FORMAT) throw new InputError(`"format" must be ${FORMAT}`, { file });
  if (!Array.isArray(players) || players.length === 0)
    throw new InputError('this is not a result: it lists no players', { file });
  const names = new Set<string>();
  return {
    players: players.map((player: unknown, i): PlayerResult => {
      if (!isMap(player) || typeof player.name !== 'string')
        throw new InputError(`player ${i + 1} has no name`, { file });
      const { name } = player;
      if (names.has(name)) throw new InputError(`${quoted(name)} is listed twice`, { file });
      names.add(name);
      return {
        name,
        strategy: checkValues(file, player.strategy, `the strategy of ${quoted(name)}`),
        cost: null,
        regret: null,
      };
    }),
    prices: checkValues(file, prices ?? {}, 'the prices'),
  };
}

/** Reads a result in JSON or CSV, by the extension. */
export function readResult(file: string, options: TableOptions = {}): Start {
  const isCsv = extname(file).toLowerCase() === '.csv';
  return checkResult(isCsv ? resultFromCsv(file, options) : parseJson(file, readText(file, options)), file);
}
