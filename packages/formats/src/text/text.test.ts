import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { folder, saved } from '../../fixtures/saved';
import { LIMITS } from '../limits';
import { readText } from './text';

const TEXT = 'côté,1\n“b”,–2 €\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const bytes = (text: string) => Buffer.from(text, 'latin1');

test.each([
  ['UTF-8', TEXT],
  ['a byte-order mark', `\ufeff${TEXT}`],
  ['two byte-order marks', `\ufeff\ufeff${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['CR CR LF', TEXT.replaceAll('\n', '\r\r\n')],
  ["DOS's end mark", `${TEXT}\x1a`],
  ['UTF-16LE', utf16(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`).swap16()],
  ['unmarked UTF-16LE', utf16(TEXT)],
  ['unmarked UTF-16BE', utf16(TEXT).swap16()],
])('reads %s', (_, content) => {
  expect(readText(saved(content))).toBe(TEXT);
});

test('reads windows-1252 with a warning, or without one when it is named', () => {
  const path = saved(bytes('c\xf4t\xe9,1\r\n\x93b\x94,\x962 \x80\r\n'));
  const onWarning = jest.fn();
  expect(readText(path, { encoding: 'cp1252', onWarning })).toBe(TEXT);
  expect(onWarning).not.toHaveBeenCalled();
  expect(readText(path, { onWarning })).toBe(TEXT);
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('--encoding'));
});

test('needs to be told the code page of other scripts', () => {
  const path = saved(bytes('name\n\xcc\xee\xf1\xea\xe2\xe0\n'));
  expect(() => readText(path)).toThrow(/:2:1: .*--encoding/);
  expect(readText(path, { encoding: 'windows-1251' })).toBe('name\nМосква\n');
  expect(() => readText(path, { encoding: 'klingon' })).toThrow('not a known encoding');
});

test.each([
  ['cp932', '\x87\x40\x93\x8c\x8b\x9e', '①東京'],
  ['CP949', '\x8c\x63\xb0\xa1', '똠가'],
  ['euc-kr', '\x8c\x63\xb0\xa1', '똠가'],
  ['cp936', '\xb1\xb1\xbe\xa9', '北京'],
  ['cp950', '\xa5\x78\xa5\x5f', '台北'],
  ['cp850', 'c\x93t\x82', 'côté'],
  ['latin-1', 'c\xf4t\xe9', 'côté'],
  ['mac_roman', 'c\x99t\x8e', 'côté'],
  ['utf-8-sig', 'c\xc3\xb4t\xc3\xa9', 'côté'],
])('knows the encoding %s', (encoding, content, text) => {
  expect(readText(saved(bytes(`${content}\r\n`)), { encoding })).toBe(`${text}\n`);
});

test.each(['klingon', 'base64', 'constructor', ''])('refuses the encoding %j even for a Unicode file', (encoding) => {
  expect(() => readText(saved(TEXT), { encoding })).toThrow('not a known encoding');
});

test('what the bytes show counts for more than the option', () => {
  expect(readText(saved(TEXT), { encoding: 'windows-1251' })).toBe(TEXT);
});

test.each([
  [bytes('PK\x03\x04\x14\0'), 'a workbook or a zip archive'],
  [bytes('\xd0\xcf\x11\xe0\xa1\xb1'), '.xls'],
  [bytes('\x7fELF\x02\x01\0\0\0\0\0\0'), 'binary'],
  [bytes('\xef\xbb\xbfa\nb\xff'), ':2:2: these bytes are not valid utf-8'],
  [bytes('c\xc3\xb4t\xff'), 'not UTF-8'],
  [utf16('\ufeff1,25').subarray(0, -1), 'cut short'],
])('refuses what is not text (%#)', (content, message) => {
  expect(() => readText(saved(content))).toThrow(message);
});

test('names the cause when there is no file to read', () => {
  expect(() => readText(join(folder, 'absent.csv'))).toThrow(/absent.csv: .*no such file/);
  expect(() => readText(folder)).toThrow('it is a folder');
});

test('refuses a file past the limit by its size', () => {
  const path = saved('', 'huge.csv');
  truncateSync(path, LIMITS.fileBytes.most + 1);
  expect(() => readText(path)).toThrow('too many bytes');
});
