import { printable } from './printable';

test('spells out whatever could act on a terminal', () => {
  expect(printable('\x1b[2Ja\nb\x7f\x9b\u202e\u2066\u2028\ud800')).toBe(
    String.raw`\u001b[2Ja\u000ab\u007f\u009b\u202e\u2066\u2028\ud800`,
  );
});

test('leaves names in any script alone', () => {
  const name = 'Müller 北 שלום 👩‍🌾 a\\b';
  expect(printable(name)).toBe(name);
});
