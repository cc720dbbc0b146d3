import { deserialize, serialize } from 'node:v8';
import { gameFromSpec } from '@kyfan/formats';
import { METHOD_NAMES, resolveSettings, solveGame } from '@kyfan/methods';
import { inProcessPlayers } from '@kyfan/player';
import { plantedGame } from './planted';
import { run } from './run';

/** v8 gives views into one buffer, as a checkpoint does. */
const copy = (state) => deserialize(serialize(state));

// Without a centre the memory is the players', and no checkpoint holds it.
describe.each(METHOD_NAMES.filter((name) => name !== 'consensus'))('%s', (method) => {
  test.each(['prices', 'exact'])(
    'goes on bit for bit from a state saved in any round, under %s coupling',
    async (coupling) => {
      const { spec } = plantedGame(20, { shared: true, simplices: true, condition: 100 });
      const game = gameFromSpec(spec);
      const players = inProcessPlayers(game);
      const [saved, points] = [[], []];
      let state;
      const watched = { ...players, ask: (question) => (saved.push(copy(state())), players.ask(question)) };
      const recording =
        (into) =>
        ({ iteration, geometry }) =>
          void (into[iteration] = [...geometry.next]);
      const settings = { method, coupling, maxRounds: 160 };
      await solveGame(game.public, watched, resolveSettings(settings), {
        now: () => 0,
        onState: (get) => (state = get),
        onProgress: recording(points),
      });

      for (const share of [0, 0.1, 0.3, 0.6]) {
        const resume = copy(saved[Math.floor(share * saved.length)]);
        const [from, resumed] = [resume.iterations + 1, []];
        await run(spec, { ...settings, maxRounds: 320 }, { resume, onProgress: recording(resumed) });
        expect(points.length).toBeGreaterThan(from);
        expect(resumed.slice(from, points.length)).toEqual(points.slice(from));
      }
    },
  );
});

test.each(['accelerated', 'algorithm1'])(
  '%s goes on from the points alone if the memory is of another revision',
  async (method) => {
    const { spec } = plantedGame(20, { shared: true });
    let state;
    const whole = await run(spec, { method });
    const part = await run(spec, { method, maxRounds: whole.rounds - 2 }, { onState: (get) => (state = get) });
    const resume = { ...copy(state()), memory: { revision: 0, state: 'unknown' } };
    const seen = [];
    const result = await run(
      spec,
      { method },
      { resume, onProgress: ({ iteration, residual }) => void seen.push({ iteration, residual }) },
    );
    expect(result.status).toBe('solved');
    expect(seen[0].iteration).toBe(part.iterations + 1);
    expect(seen[0].residual).toBeLessThan(10 * part.residual);
  },
);
