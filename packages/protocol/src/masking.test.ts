import { mask, unmask } from './masking';

test('masking is that of RFC 6455 at every alignment and length, and touches no other byte', () => {
  const key = Uint8Array.of(0x37, 0xfa, 0x21, 0x3d);
  for (let skip = 0; skip < 4; skip++) {
    for (let offset = 0; offset < 6; offset++) {
      for (let length = 0; length < 20; length++) {
        const source = Uint8Array.from({ length }, (_, k) => 41 * k + skip);
        const output = new Uint8Array(40).fill(7).subarray(skip);
        const expected = [...output].toSpliced(offset, length, ...source.map((byte, k) => byte ^ key[k % 4]));
        mask(source, key, output, offset, length);
        expect([...output]).toEqual(expected);
        unmask(output.subarray(offset, offset + length), key);
        expect(output.subarray(offset, offset + length)).toEqual(source);
      }
    }
  }
});
