import { between, named, upTo, type Model, type Rows } from './model';

/** Junctions stand in a grid. Every row is a two-way road, and so is every `spacing`th column. */
export const traffic: Model<{ rows: number; columns: number; spacing: number; zones: number; fleets: number }> = {
  sizes: {
    example: { rows: 2, columns: 2, spacing: 1, zones: 3, fleets: 3 },
    large: { rows: 19, columns: 20, spacing: 6, zones: 38, fleets: 38 },
  },
  tables({ rows, columns, spacing, ...size }, random) {
    const junctions = named(rows * columns, 'j', [...'abcdefghi']);
    const zones = named(size.zones, 'zone', ['port', 'mall', 'farm']);
    const fleets = named(size.fleets, 'fleet', ['red', 'green', 'blue']);
    const links: Rows = [];
    const road = (a: string, b: string, capacity: number, free: number): void => {
      links.push([`${a}-${b}`, a, b, capacity, free], [`${b}-${a}`, b, a, capacity, free]);
    };
    junctions.forEach((junction, k) => {
      const [row, column] = [Math.floor(k / columns), k % columns];
      const ends = [
        column + 1 < columns ? k + 1 : [],
        row + 1 < rows && column % spacing === 0 ? k + columns : [],
      ].flat();
      for (const end of ends) road(junction, junctions[end], between(random, 20, 60, 0), between(random, 3, 9, 0));
    });
    zones.forEach((zone, z) => road(zone, junctions[Math.floor(((z + 0.5) * junctions.length) / size.zones)], 500, 1));
    const supply = zones.flatMap((origin) => {
      const others = zones.filter((zone) => zone !== origin);
      const trips = others.map(() => Math.ceil(between(random, 60, 160) / others.length));
      return [[origin, origin, trips.reduce((a, b) => a + b)], ...others.map((zone, k) => [origin, zone, -trips[k]])];
    });
    return {
      fleets: [['name'], ...fleets.map((name) => [name])],
      nodes: [['node', 'through'], ...junctions.map((name) => [name, 1]), ...zones.map((name) => [name, 0])],
      links: [['link', 'tail', 'head', 'capacity', 'free'], ...links],
      origins: [['origin', 'fleet'], ...zones.map((zone, z) => [zone, fleets[z % size.fleets]])],
      supply: [['origin', 'node', 'supply'], ...supply],
    };
  },
};

/** Each car would like to drive faster than the one ahead. */
export const platoon: Model<{ cars: number; horizon: number }> = {
  sizes: { example: { cars: 3, horizon: 20 }, large: { cars: 20, horizon: 250 } },
  tables: ({ cars }, random) => ({
    cars: [
      ['name', 'place', 'ahead', 'p0', 'v0', 'speed', 'keep', 'effort'],
      ...upTo(cars).map((k) => [
        `car${k}`,
        k,
        k > 1 ? `car${k - 1}` : '',
        -13 * k,
        15,
        k > 1 ? between(random, 20, 24, 0) : 15,
        between(random, 0.1, 0.3, 1),
        between(random, 0.5, 1.5, 1),
      ]),
    ],
  }),
};
