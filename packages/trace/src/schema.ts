import * as z from 'zod/mini';

const count = z.int().check(z.nonnegative());
const figure = z.nullable(z.number());
const labelled = z.array(z.tuple([z.string(), figure]));

const step = z.union([
  z.object({ op: z.literal('constant'), value: figure }),
  z.object({ op: z.literal('slot'), slot: count }),
  z.object({ op: z.enum(['negate', 'exp', 'log', 'sqrt', 'abs', 'tanh', 'sin', 'cos']), a: count }),
  z.object({
    op: z.enum(['add', 'subtract', 'multiply', 'divide', 'power', 'min', 'max', 'norm']),
    a: count,
    b: count,
  }),
]);
const term = z.object({
  formula: z.object({ steps: z.array(step).check(z.minLength(1)), slots: count }),
  variables: z.array(count),
  parameters: z.array(figure),
});
const part = z.object({
  constant: z.number(),
  index: z.array(count),
  coefficient: z.array(z.number()),
  terms: z.array(term),
});
const coordinate = z.object({
  label: z.string(),
  player: count,
  lower: figure,
  upper: figure,
  simplex: z.optional(z.object({ start: count, size: count })),
});
const series = z.object({
  kind: z.enum(['aggregate', 'price', 'variable']),
  name: z.string(),
  index: z.string(),
  set: z.optional(z.string()),
  labels: z.array(z.union([z.string(), z.number()])),
  allLabels: count,
  lines: z.array(z.string()),
  allLines: count,
  followed: z.boolean(),
});
const seriesValues = z.optional(z.array(z.array(figure)));
const sketch = z.object({
  name: z.string(),
  players: count,
  dimension: count,
  coordinates: z.array(coordinate).check(z.minLength(1)),
  constraints: z.array(z.object({ label: z.string(), equality: z.boolean(), limit: figure, part: z.optional(part) })),
  priced: count,
  shared: count,
  undrawn: count,
  series: z.optional(z.array(series)),
});
const seats = { name: z.string(), players: count, host: z.string() };
const shown = z.object({ ...seats, connected: z.boolean(), roundSeconds: figure, holdingSeconds: figure });
const player = z.object({
  name: z.string(),
  strategy: labelled,
  omitted: count,
  cost: figure,
  regret: figure,
  multipliers: z.optional(labelled),
});
const result = z.object({
  status: z.string(),
  players: z.array(player),
  prices: labelled,
  aggregates: z.optional(labelled),
  series: seriesValues,
});

const graph = z
  .object({
    players: z.array(z.string()),
    links: z.array(z.tuple([count, count])),
    allLinks: count,
    totals: z.array(z.string()),
  })
  .check(z.refine(({ players, links }) => links.flat().every((end) => end < players.length)));
const consensus = z.object({ errors: z.array(figure), targets: z.array(figure), estimates: z.array(z.array(figure)) });

/** What a replay relies on in each type of record. Further fields and further types are allowed. */
export const SCHEMAS = new Map<unknown, z.ZodMiniType>([
  [
    'header',
    z.object({ settings: z.object({ method: z.string(), tol: z.number() }), game: sketch, graph: z.optional(graph) }),
  ],
  [
    'iteration',
    z.object({ iteration: count, move: z.string(), series: seriesValues, consensus: z.optional(consensus) }),
  ],
  ['seat', z.object({ iteration: count, event: z.string(), ...seats })],
  ['seating', z.object({ iteration: count, processes: count, missing: count, shown: z.array(shown) })],
  ['result', z.object({ result })],
]);
