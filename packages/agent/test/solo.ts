import { gameFromSpec } from '@kyfan/formats';
import { ownSet, seatsOf } from '@kyfan/game';
import { convexSet, maxNorm } from '@kyfan/numerics';
import { Agents } from '../src';

const floats = (values) => values && Float64Array.from(values);
const copied = (answer) => Object.fromEntries(Object.entries(answer).map(([k, v]) => [k, Array.from(v)]));

/** One player, who may read the variable z of a second one. Profiles are its coordinates and then z. */
export function solo(variables, cost, constraints: string[] = []) {
  const other = { name: 'other', variables: { z: {} }, cost: 'z^2' };
  const game = gameFromSpec({ players: [{ name: 'me', variables, cost, constraints }, other] });
  const agents = new Agents(seatsOf(game).slice(0, 1));
  const description = ownSet(game.public.players[0]);
  const set = convexSet(description);
  const size = description.lower.length;
  return {
    description,
    predict(x, rho, { z = 0, tilt, deviation, sizes } = {}) {
      const question = {
        profile: floats([...x, z]),
        rho: floats(x.map((_, j) => rho[j] ?? rho)),
        tilt: floats(tilt),
        deviation: floats(deviation),
        size: floats(sizes),
        length: floats(sizes),
      };
      return copied(agents.answer({ kind: 'predict', ...question }));
    },
    certify(x, { z = 0, tilt, size: typical = 1, terms = false } = {}) {
      const question = {
        profile: floats([...x, z]),
        tilt: floats(tilt),
        size: new Float64Array(size + 1).fill(typical),
        ...(terms && { terms: floats([...x, z].map(Math.abs)), tiltTerms: new Float64Array(size) }),
      };
      const answer = agents.answer({ kind: 'certify', ...question });
      return Object.fromEntries(Object.entries(answer).map(([field, values]) => [field, values[0]]));
    },
    project(v) {
      const out = new Float64Array(size);
      set.project(floats(v), out);
      return Array.from(out);
    },
    /** How far y is from meeting the optimality condition with this slope, in units of `length`. */
    residual(y, slope, force, length) {
      const moved = this.project(y.map((u, j) => u - (length * slope[j]) / force));
      return maxNorm(moved.map((u, j) => u - y[j])) / length;
    },
  };
}

/** A formula in a, b, c and z, worked out by JavaScript itself. */
export function native(text: string): (u: number[], z: number) => number {
  const body = `const { exp, log, sqrt, abs, min, max } = Math; return ${text.replace(/(^|\()-/g, '$1 0-').replaceAll('^', '**')};`;
  return new Function('[a, b, c]', 'z', body);
}

/** A random convex cost of `size` variables, in units `length` and `money`, with a set to play on. */
export function randomProblem(random, { size, curved, kinked, length = 1, money = 1 }) {
  const names = ['a', 'b', 'c'].slice(0, size);
  const number = () => `(${(2 * random.normal()).toFixed(2)})`;
  const positive = () => (0.1 + 2 * random.uniform()).toFixed(2);
  const unit = (name) => `${name}/${length}`;
  const affine = () =>
    `(${[...names.filter((_, j) => j === 0 || random.uniform() < 0.7).map(unit), 'z'].map((v) => `${number()}*${v}`).join(' + ')} + ${number()})`;
  const pick = (list) => list[random.integer(list.length)]();
  const some = (count, list) => Array.from({ length: count }, () => `${positive()}*${pick(list)}`);
  const terms = [
    ...names.map((name) => `(${number()} + ${number()}*z)*${unit(name)}`),
    ...some(random.integer(size + 1), [() => `${affine()}^2`]),
    ...some(curved ? 1 + random.integer(2) : 0, [
      () => `exp(${affine()}/4)`,
      () => `${affine()}^4`,
      () => `sqrt(1 + ${affine()}^2)`,
      () => `log(exp(${affine()}) + exp(${affine()}))`,
    ]),
    ...some(kinked ? 1 + random.integer(3) : 0, [
      () => `3*abs(${affine()})`,
      () => `3*abs(${unit(pick(names.map((name) => () => name)))})`,
      () => `3*max(0, ${affine()})`,
      () => `3*max(${affine()}, ${affine()}, ${affine()})`,
      () => `(-3)*min(${affine()}, 0 - abs(${affine()}))`,
      () => `max(1, ${affine()}^2)`,
      () => `max(0, ${affine()})^2`,
    ]),
  ];
  const bounds = () => ({ min: pick([() => 0, () => -2]) * length, max: pick([() => 1, () => 3]) * length });
  const sum = names.map(unit).join(' + ');
  const constraints = pick([
    () => [],
    () => [],
    () => [`${sum} <= 1`],
    () => (size > 1 ? [`${sum} == 1`] : []),
    () => [`${names.map((name) => `(${unit(name)})^2`).join(' + ')} <= 2`],
  ]);
  const text = `${money}*(${terms.join(' + ')})`;
  const player = solo(Object.fromEntries(names.map((name) => [name, bounds()])), text, constraints);
  const point = () => player.project(names.map(() => 1.5 * length * random.normal()));
  return {
    player,
    point,
    f: native(text),
    label: `${text} with ${JSON.stringify(player.description.lower)} ${JSON.stringify(player.description.upper)} ${constraints}`,
  };
}
