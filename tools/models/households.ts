import { between, householdDemand, named, oneOf, upTo, type Model } from './model';

export const charging: Model<{ vehicles: number }> = {
  sizes: { example: { vehicles: 50 }, large: { vehicles: 10_000 } },
  tables: ({ vehicles }, random) => ({
    hours: [['hour', 'base', 'cap'], ...upTo(24).map((hour) => [hour, householdDemand(hour), 2])],
    vehicles: [
      ['name', 'arrive', 'leave', 'rate', 'energy'],
      ...named(vehicles, 'car').map((name) => [
        name,
        between(random, 5, 10, 0),
        between(random, 18, 21, 0),
        oneOf(random, [3.7, 7.4, 11]),
        between(random, 6, 20, 1),
      ]),
    ],
  }),
};

export const batteries: Model<{ homes: number }> = {
  sizes: { example: { homes: 3 }, large: { homes: 1000 } },
  tables: ({ homes }, random) => ({
    hours: [['hour', 'base'], ...upTo(24).map((hour) => [hour, householdDemand(hour)])],
    homes: [
      ['name', 'use', 'store', 'rate'],
      ...named(homes, 'home').map((name) => [
        name,
        between(random, 0.7, 1.3),
        oneOf(random, [5, 10, 13]),
        oneOf(random, [2, 3, 5]),
      ]),
    ],
  }),
};
