import { between, named, rounded, upTo, type Model } from './model';

export const powerControl: Model<{ users: number; channels: number }> = {
  sizes: { example: { users: 3, channels: 8 }, large: { users: 50, channels: 64 } },
  tables(size, random) {
    const [users, channels] = [named(size.users, 'user'), upTo(size.channels)];
    // Under Rayleigh fading a gain is exponential. All the others together reach a receiver at 0.4 of its own sender.
    const gain = (own: boolean): number => {
      const fading = -Math.log(1 - random.uniform());
      return own ? rounded(0.05 + fading, 3) : rounded((0.4 * fading) / (size.users - 1), 5);
    };
    return {
      users: [['name'], ...users.map((name) => [name])],
      channels: [['channel', 'noise'], ...channels.map((k) => [k, between(random, 0.1, 0.6)])],
      gains: [
        ['receiver', 'sender', 'channel', 'gain'],
        ...users.flatMap((i) => users.flatMap((j) => channels.map((k) => [i, j, k, gain(i === j)]))),
      ],
    };
  },
};
