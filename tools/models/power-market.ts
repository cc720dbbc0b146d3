import { inverse, Matrix } from 'ml-matrix';
import { between, named, rounded, upTo, type Model } from './model';

interface Line {
  from: number;
  to: number;
  susceptance: number;
}

/** The share of a unit that each line carries when it goes in at a bus and out at the first, by the DC approximation. */
function transferFactors(buses: number, lines: Line[]): number[][] {
  const laplacian = Matrix.zeros(buses, buses);
  const addTo = (i: number, j: number, value: number): Matrix => laplacian.set(i, j, laplacian.get(i, j) + value);
  for (const { from, to, susceptance } of lines) {
    for (const [i, j] of [
      [from, to],
      [to, from],
    ]) {
      addTo(i, i, susceptance);
      addTo(i, j, -susceptance);
    }
  }
  const angles = inverse(laplacian.subMatrix(1, buses - 1, 1, buses - 1));
  const angle = (at: number, bus: number): number => (at && bus ? angles.get(at - 1, bus - 1) : 0);
  return lines.map(({ from, to, susceptance }) =>
    upTo(buses).map((bus) => rounded(susceptance * (angle(from, bus - 1) - angle(to, bus - 1)), 5) + 0),
  );
}

export const powerMarket: Model<{ buses: number; lines: number; plants: number; firms: number; horizon: number }> = {
  sizes: {
    example: { buses: 4, lines: 5, plants: 4, firms: 2, horizon: 8 },
    large: { buses: 118, lines: 186, plants: 19, firms: 3, horizon: 24 },
  },
  tables(size, random) {
    const buses = named(size.buses, 'bus', ['dam', 'mill', 'city', 'port']);
    const firms = named(size.firms, 'firm', ['amber', 'slate']);
    // A ring, and chords that each skip a few buses.
    const lines = upTo(size.lines).map((k): Line => {
      const from = (k - 1) % size.buses;
      const skip = k <= size.buses ? 1 : 2 + Math.floor(Math.min(8, size.buses - 4) * random.uniform());
      return { from, to: (from + skip) % size.buses, susceptance: between(random, 5, 15) };
    });
    const names = lines.map(({ from, to }, k) => (size.buses > 4 ? `line${k + 1}` : `${buses[from]}-${buses[to]}`));
    const loads = buses.filter((_, n) => n % 6 > 0);
    const sizes = loads.map(() => between(random, 0.6, 1.4));
    const slope = (0.6 * loads.length) / size.plants;
    return {
      firms: [['name'], ...firms.map((name) => [name])],
      buses: [['bus', 'consumes'], ...buses.map((bus) => [bus, Number(loads.includes(bus))])],
      // Every other plant is a cheap one, at a bus without demand.
      plants: [
        ['plant', 'owner', 'site', 'top', 'unit', 'ramp'],
        ...named(size.plants, 'plant').map((name, k) => {
          const cheap = k % 4 < 2;
          const site = cheap
            ? 6 * Math.floor((k * size.buses) / size.plants / 6)
            : Math.floor((k * size.buses) / size.plants);
          const unit = cheap ? between(random, 8, 14, 0) : between(random, 24, 32, 0);
          return [name, firms[k % size.firms], buses[site], between(random, 90, 130, 0), unit, 40];
        }),
      ],
      lines: [['line', 'limit'], ...names.map((name) => [name, between(random, 55, 90, 0)])],
      ptdf: [['', ...buses], ...transferFactors(size.buses, lines).map((row, l) => [names[l], ...row])],
      demand: [
        ['period', 'bus', 'a', 'b'],
        ...upTo(size.horizon).flatMap((t) => {
          const level = 70 - 30 * Math.cos((2 * Math.PI * (t - 1.5)) / size.horizon);
          return loads.map((bus, n) => [t, bus, rounded(level, 1), rounded(slope / sizes[n], 3)]);
        }),
      ],
    };
  },
};
