import { extname } from 'node:path';
import {
  InputError,
  newerFormat,
  type Indices,
  type PlayerResult,
  type Result,
  type Start,
  type Values,
} from '@kyfan/game';
import { isMap } from '../document/entries';
import { placeAt, quoted } from '../text/excerpt';
import { resultFromCsv } from './read-result-csv';
import type { TableOptions } from '../tables/table-options';
import { readText } from '../text/text';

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

function checkValues(file: string | undefined, values: unknown, what: string): Values {
  if (!isMap(values)) throw new InputError(`${what} must map names to numbers`, { file });
  for (const [name, value] of Object.entries(values)) {
    // Unlike `every`, this also visits the entries that a list lacks.
    const bad = (Array.isArray(value) ? value : [value]).findIndex((entry) => !Number.isFinite(entry));
    if (bad < 0) continue;
    const entry = Array.isArray(value) ? `entry ${bad + 1} of ${quoted(name)}` : quoted(name);
    throw new InputError(`${entry} in ${what} must be a finite number`, { file });
  }
  return values as Values;
}

function checkIndices(file: string | undefined, indices: unknown, what: string): Record<string, Indices> {
  const isLabels = (labels: unknown): boolean =>
    Array.isArray(labels) && labels.every((label) => typeof label === 'string' || Number.isFinite(label));
  if (isMap(indices) && Object.values(indices).every((each) => isMap(each) && Object.values(each).every(isLabels))) {
    return indices as Record<string, Indices>;
  }
  throw new InputError(`the indices of ${what} must map each name to its indices, and each index to a list of labels`, {
    file,
  });
}

/** The strategies and prices of a result, to start from. Only names and strategies must be there. */
export function checkResult(data: unknown, file?: string): Start {
  const { format = FORMAT, players, prices, indices } = isMap(data) ? data : ({} as Record<string, unknown>);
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
        ...(player.indices != null && { indices: checkIndices(file, player.indices, quoted(name)) }),
        cost: null,
        regret: null,
        ...(player.multipliers != null && {
          multipliers: checkValues(file, player.multipliers, `the multipliers of ${quoted(name)}`),
        }),
      };
    }),
    prices: checkValues(file, prices ?? {}, 'the prices'),
    ...(isMap(indices) &&
      indices.prices != null && { indices: { prices: checkIndices(file, indices.prices, 'the prices') } }),
  };
}

/** Reads a result in JSON or CSV, by the extension. */
export function readResult(file: string, options: TableOptions = {}): Start {
  const isCsv = extname(file).toLowerCase() === '.csv';
  return checkResult(
    isCsv ? resultFromCsv(file, { ...options, sheet: undefined }) : parseJson(file, readText(file, options)),
    file,
  );
}
