import { isLive } from './style';

test("the terminal that mpirun gives a rank is not taken for the user's", () => {
  const terminal = { isTTY: true } as NodeJS.WriteStream;
  const env = jest.replaceProperty(process, 'env', { TERM: 'xterm' });
  expect(isLive(terminal)).toBe(true);
  env.replaceValue({ TERM: 'xterm', OMPI_COMM_WORLD_RANK: '0' });
  expect(isLive(terminal)).toBe(false);
  env.restore();
});
