import { counted, InputError } from '@kyfan/game';
import { placeAt, quoted } from '../../text/excerpt';
import { DelimitedText } from './delimited';
import type { Sheet } from './sheet';

/** Octave's `save` puts these lines before each variable. */
const VARIABLE = /^[#%] name: (\w+)\n[#%] type: (.*)\n(?:[#%] rows: (\d+)\n[#%] columns: (\d+)\n)?/gm;

/** The one matrix in a file of Octave's `save`, if the text is such a file. Its other types are not written in rows. */
export function octaveSheet(file: string, text: string): Sheet | undefined {
  if (!/^[#%] (?:Created by Octave|name: \w+\n[#%] type: )/.test(text)) return undefined;
  const [variable, second] = text.matchAll(VARIABLE);
  if (!variable) return undefined;
  const [, name, type, rows, columns] = variable;
  if (second) {
    const reason = `${quoted(second[1])} is a second matrix or value after ${quoted(name)}: save one in each file`;
    throw new InputError(reason, placeAt(file, text, second.index));
  }
  const place = placeAt(file, text, variable.index);
  if (!/^(?:global )?(?:float )?matrix$/.test(type) || rows === undefined) {
    const remedy = `save full(double(${name})), with two dimensions`;
    throw new InputError(`${quoted(name)} is an Octave ${quoted(type)} that is not written in rows: ${remedy}`, place);
  }
  const { sheet } = new DelimitedText(file, text, ' ', () => true);
  const found = sheet.rows && sheet.filled(0).length;
  if (sheet.rows !== Number(rows) || found !== Number(columns)) {
    const held = `${counted(sheet.rows, 'row')} and ${counted(found, 'column')}`;
    throw new InputError(`${quoted(name)} is said to be ${rows} by ${columns}, but has ${held}`, place);
  }
  sheet.unlabelled = true;
  return sheet;
}
