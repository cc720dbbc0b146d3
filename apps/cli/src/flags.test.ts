import { address } from './flags';

test('an address is a port, with a host or an IPv6 host before it', () => {
  expect(['7400', 'hub:0', '[::1]:80'].map(address)).toEqual([
    { host: '127.0.0.1', port: 7400 },
    { host: 'hub', port: 0 },
    { host: '::1', port: 80 },
  ]);
  for (const text of ['hub', 'hub:', '::1:80', 'ws://hub:80', 'hub:65536'])
    expect(() => address(text)).toThrow('HOST:PORT');
});
