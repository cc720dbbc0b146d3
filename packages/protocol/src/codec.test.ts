import fc from 'fast-check';
import { decode, encode } from './codec';

const limit = { bytes: 1e6, values: 1024 };
const codeOf = (frame, binary = true) => {
  try {
    decode(Buffer.from(frame), binary, limit);
  } catch (error) {
    return error.code;
  }
};
const withValue = (...bytes) => [...encode({ type: 't', v: null }).subarray(0, -1), ...bytes];

test('any plain value within the limits comes back', () => {
  const leaf = fc.oneof(
    fc.constantFrom(null, true, false, 'x'.repeat(300), 'é'.repeat(70_000), Buffer.alloc(70_000), Array(20).fill(1)),
    fc.maxSafeInteger(),
    fc.integer({ min: -70_000, max: 70_000 }),
    fc.double().filter((value) => value !== 0),
    fc.string(),
  );
  const property = fc.property(fc.array(fc.oneof(leaf, fc.array(leaf, { maxLength: 3 }))), (values) => {
    const frame = encode({ type: 't', values });
    expect(encode(decode(frame, true, limit)).equals(frame)).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});

test('it reads the short forms that other libraries write', () => {
  const frame = Buffer.from('83a474797065a174a161ca3fc00000a162cf0000000100000000', 'hex');
  expect(decode(frame, true, limit)).toEqual({ type: 't', a: 1.5, b: 2 ** 32 });
});

test.each([
  ['an empty frame', [], 'malformed'],
  ['a value that is no map', [0xc0], 'malformed'],
  ['a map without a type', [0x80], 'malformed'],
  ['bytes after the value', withValue(1, 1), 'malformed'],
  ['a string cut short', withValue(0xdb, 0xff, 0xff, 0xff, 0xff), 'malformed'],
  ['a length cut short', withValue(0xdd, 0xff), 'malformed'],
  ['an extension', withValue(0xd4, 0x72, 0x40), 'malformed'],
  ['the unused tag', withValue(0xc1), 'malformed'],
  ['nesting at the limit', withValue(...Array(7).fill(0x91), 1), undefined],
  ['nesting past the limit', withValue(...Array(8).fill(0x91), 1), 'malformed'],
  ['an array of four billion', withValue(0xdd, 0xff, 0xff, 0xff, 0xff), 'too-large'],
])('%s', (_, frame, code) => expect(codeOf(frame)).toBe(code));

test('a text frame is malformed', () => expect(codeOf(withValue(1), false)).toBe('malformed'));
