/**
 * RFC 6455's masking, four bytes at a time. ws does it a byte at a time unless it finds the native addon `bufferutil`, so
 * the bundles give it this module under that name.
 */

const word = new Int32Array(1);
const wordBytes = new Uint8Array(word.buffer);

export function mask(source: Uint8Array, key: Uint8Array, output: Uint8Array, offset: number, length: number): void {
  output.set(length === source.length ? source : source.subarray(0, length), offset);
  toggle(output, offset, length, key);
}

export function unmask(bytes: Uint8Array, key: Uint8Array): void {
  toggle(bytes, 0, bytes.length, key);
}

function toggle(bytes: Uint8Array, offset: number, length: number, key: Uint8Array): void {
  const head = Math.min(length, -(bytes.byteOffset + offset) & 3);
  const count = (length - head) >> 2;
  for (let k = 0; k < head; k++) bytes[offset + k] ^= key[k];
  for (let k = head + 4 * count; k < length; k++) bytes[offset + k] ^= key[k & 3];
  if (count === 0) return;
  for (let k = 0; k < 4; k++) wordBytes[k] = key[(head + k) & 3];
  toggleWords(new Int32Array(bytes.buffer, bytes.byteOffset + offset + head, count), word[0]);
}

function toggleWords(words: Int32Array, key: number): void {
  for (let k = 0; k < words.length; k++) words[k] ^= key;
}
