import { closeSync, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { didYouMean } from '@kyfan/formula';
import { fileFault, InputError } from '@kyfan/game';
import { decode } from './decode';
import { checkLimit } from '../limits';
import { checkTableOptions, type TableOptions } from '../tables/table-options';

const CHUNK = 1 << 16;

function readAll(file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const { size } = fstatSync(descriptor);
    checkLimit('fileBytes', size, { file });
    // A pipe states no size, so the limit is checked as its bytes arrive too.
    const chunks: Buffer[] = [];
    const scratch = Buffer.allocUnsafe(CHUNK);
    for (let total = 0; ;) {
      const target = total < size ? Buffer.allocUnsafe(size - total) : scratch;
      const chunk = target.subarray(0, readSync(descriptor, target));
      if (chunk.length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      checkLimit('fileBytes', (total += chunk.length), { file });
      chunks.push(target === scratch ? Buffer.from(chunk) : chunk);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** A "did you mean" for a file that is not there, or nothing. */
export function nearFile(file: string): string {
  try {
    return didYouMean(basename(file), readdirSync(dirname(file)));
  } catch {
    return '';
  }
}

export function readBytes(path: string): Buffer {
  try {
    return readAll(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const hint = (error as NodeJS.ErrnoException).code === 'ENOENT' ? nearFile(path) : '';
    throw new InputError(`cannot read it: ${fileFault(error)}${hint}`, { file: path });
  }
}

/** The text of an input file in any usual encoding, without a byte-order mark, and with `\n` ending its lines. */
export function readText(path: string, options: TableOptions = {}): string {
  checkTableOptions(options);
  return decode(readBytes(path), path, options);
}
