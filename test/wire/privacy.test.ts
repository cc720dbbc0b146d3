import { launchPlayers } from '../../packages/library/src/launch';
import { gameFromSpec } from '@kyfan/formats';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { unpack } from 'msgpackr';
import { WebSocket } from 'ws';
import { closeAfterTest, encodings } from './peers';

const PRIVATE = { unit_outlay: 7.123456789, wear_factor: 0.314159265, fixed_charge: 98_765_432 };
const ENTRIES = [1.618033988, 0.577215664, -2.718281828];
const COST = 'fixed_charge/1e6 + unit_outlay*q + wear_factor*q^2 + exp(q/50) - (100 - Q)*q';

const SPECS = {
  formulas: {
    aggregates: { Q: 'sum(q)' },
    players: ['a', 'b'].map((name) => ({ name, parameters: PRIVATE, variables: { q: { min: 0 } }, cost: COST })),
    shared: { cap: 'sum(q) <= 40' },
  },
  matrices: {
    players: ['a', 'b'].map((name, i) => ({
      name,
      variables: { x: { size: 2, min: 0.3, max: 5 } },
      cost: {
        linear: [ENTRIES[2], -3],
        blocks: {
          [name]: [
            [ENTRIES[0], 0.2],
            [0.2, 1],
          ],
          ['ba'[i]]: [
            [ENTRIES[1], 0.1],
            [0.3, 0.2],
          ],
        },
      },
    })),
  },
};

test.each(Object.keys(SPECS))('no frame that the coordinator receives holds the %s of a cost', async (kind) => {
  const frames = [];
  const { emit } = WebSocket.prototype;
  // The players are other processes, so every frame that arrives in this one is the coordinator's.
  const spy = jest.spyOn(WebSocket.prototype, 'emit').mockImplementation(function (event, ...rest) {
    if (event === 'message') frames.push(Buffer.from(rest[0]));
    return emit.call(this, event, ...rest);
  });
  const game = gameFromSpec(SPECS[kind]);
  const players = closeAfterTest(await launchPlayers(game));
  const result = await solveGame(game.public, players, resolveSettings({}), { now: () => 0 });
  spy.mockRestore();
  expect(result.status).toBe('solved');
  expect(frames).toHaveLength(result.messages / 2);

  const received = Buffer.concat(frames);
  const secrets = [COST, 'exp(', 'multiply', ...Object.entries(PRIVATE).flat(), ...ENTRIES];
  const found = (values) => values.filter((value) => encodings(value).some((bytes) => received.includes(bytes)));
  expect(found(secrets)).toEqual([]);
  // The search does find what is meant to be sent.
  expect(found(['marginal', result.players[0].cost])).toHaveLength(2);

  // Nor is there room for them: after its hello, a process sends only vectors no longer than its strategy.
  for (const { type, round, ...fields } of frames.map((frame) => unpack(frame))) {
    if (type === 'hello')
      expect(Object.keys(fields)).toEqual(['version', 'game', 'players', 'secrets', 'marginals', 'peers']);
    else expect(round && Object.values(fields).every((bin) => Buffer.isBuffer(bin) && bin.length <= 16)).toBe(true);
  }
});
