import { readFileSync, writeFileSync } from 'node:fs';
import { fileFault, InputError } from '@kyfan/game';

export function readFile(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot read it: ${fileFault(error)}`, { file });
  }
}

export function writeFile(file: string, content: string | Buffer): void {
  try {
    writeFileSync(file, content);
  } catch (error) {
    throw new InputError(`cannot write it: ${fileFault(error)}`, { file });
  }
}
