import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '@kyfan/game';
import { decoderFor, type Decoder } from './encodings';
import { placeAt } from './excerpt';
import { optionText, type TableOptions } from '../tables/table-options';

/** What people pass by mistake, by its first bytes in hexadecimal. */
const NOT_TEXT = [
  ['504b0304', 'this is a workbook or a zip archive, not text: a matrix game in a workbook must end in .xlsx'],
  ['d0cf11e0', 'this is an old workbook (.xls), or one with a password: save the sheet as plain .xlsx or as CSV'],
  ['4d41544c414220', "this is MATLAB's binary format, not text: save the matrix with writematrix"],
  ['4f63746176652d31', "this is Octave's binary format, not text: save the matrix with save -text"],
  ['934e554d5059', "this is numpy's binary format, not text: save the array with savetxt"],
  ['1f8b', 'this is a gzip archive, not text: unpack it first'],
  ['255044462d', 'this is a PDF document, not text'],
  ['7b5c727466', 'this is rich text (RTF): save it as plain text'],
  ['fffe0000', 'this is UTF-32 text: save it as UTF-8'],
  ['0000feff', 'this is UTF-32 text: save it as UTF-8'],
];

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Western words have few accents in a row. Other scripts, and UTF-8 with a damaged byte, look like this instead. */
const NOT_WESTERN = /[\u00c0-\u00ff]{4}|[^\0-\x7f\u00a0]{5}|[\x80-\x9f]|[ÂÃ][\u00a1-\u00bf]|â[€ˆ‰]/;

function opening(bytes: Buffer, table: string[][]): string | undefined {
  const first = bytes.toString('hex', 0, 8);
  return table.find(([signature]) => first.startsWith(signature))?.[1];
}

/** Digits and delimiters in UTF-16 have a zero byte, always on the same side. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(bytes.length, 4096);
  for (let k = 0; k < length; k++) if (bytes[k] === 0) zeros[k % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) * 8 <= length || Math.min(even, odd) * 4 > Math.max(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Turns CRLF and CR into LF, in place: on the text, a replacement would take several times its size on the heap. */
function unifyLineEnds(bytes: Buffer, encoding: string): Buffer {
  if (!bytes.includes(13)) return bytes;
  const wide = encoding.startsWith('utf-16');
  const units = wide ? new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1) : bytes;
  const [cr, lf] = encoding === 'utf-16be' ? [13 << 8, 10 << 8] : [13, 10];
  let length = 0;
  for (let k = 0; k < units.length; k++) {
    if (units[k] !== cr) units[length++] = units[k];
    // Python's csv module on Windows writes CR CR LF.
    else if (units[k + 1] !== lf && !(units[k + 1] === cr && units[k + 2] === lf)) units[length++] = lf;
  }
  return bytes.subarray(0, length * units.BYTES_PER_ELEMENT);
}

function textOf(bytes: Buffer, decoder: Decoder): string {
  const ascii = decoder.encoding === 'utf-8' && isAscii(bytes);
  const text = ascii ? bytes.toString('latin1') : decoder.decode(bytes);
  // A repeated byte-order mark, and the end-of-file mark of DOS.
  return text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
}

/** No file says which code page it is in. Only names depend on it, so Western text is read, with a warning. */
function checkWestern(text: string, file: string, options: TableOptions): void {
  const remedy = `save it as UTF-8, or name its encoding, as in ${optionText('encoding', 'windows-1250')}`;
  const foreign = text.search(NOT_WESTERN);
  if (foreign >= 0) throw new InputError(`this is not UTF-8 text: ${remedy}`, placeAt(file, text, foreign));
  options.onWarning?.(`${file} is not UTF-8, and was read as windows-1252. If names look wrong, ${remedy}`);
}

/** What the bytes show of their encoding counts for more than the option, so that one option suits a mix of files. */
export function decode(bytes: Buffer, file: string, options: TableOptions): string {
  const kind = opening(bytes, NOT_TEXT);
  if (kind) throw new InputError(kind, { file });
  const shown =
    opening(bytes, BYTE_ORDER_MARKS) ?? unmarkedUtf16(bytes) ?? (isAscii(bytes) || isUtf8(bytes) ? 'utf-8' : undefined);
  const encoding = shown ?? options.encoding ?? 'windows-1252';
  if (shown?.startsWith('utf-16') && bytes.length % 2) throw new InputError('this UTF-16 text is cut short', { file });
  const decoder = decoderFor(encoding);
  const body = unifyLineEnds(bytes, decoder.encoding);
  const text = textOf(body, decoder);
  if (text.includes('\0')) throw new InputError('this is a binary file, not text', { file });
  const damage = text.indexOf('\ufffd');
  if (damage >= 0 && !(encoding === 'utf-8' && isUtf8(body)))
    throw new InputError(`these bytes are not valid ${encoding}`, placeAt(file, text, damage));
  if (!shown && !options.encoding) checkWestern(text, file, options);
  return text;
}
