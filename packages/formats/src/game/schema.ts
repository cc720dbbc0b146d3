import * as z from 'zod/mini';
import { keys } from '../document/keys';
import { TABLE_OPTIONS } from '../tables/table-options';
import { entriesOf, isMap } from '../document/entries';

export const GAME_FORMAT = 1;
export const COST_FORMAT = 1;

/** The shape of a `GameSpec`. For editors it lacks what JSON cannot hold: functions and infinite numbers. */
export function specSchema(forEditors: boolean): z.ZodMiniType {
  return schemas(forEditors).game;
}

/** The shape of a `CostFileSpec`, in which the library also allows code. */
export function costSchema(): z.ZodMiniType {
  return schemas(false).cost;
}

function schemas(forEditors: boolean): Record<'game' | 'cost', z.ZodMiniType> {
  const either = (error: string, ...options: z.ZodMiniType[]): z.ZodMiniType => z.union(options, { error });
  const optional = (type: z.ZodMiniType, description: string): z.ZodMiniType => described(z.nullish(type), description);
  const described = (type: z.ZodMiniType, description: string): z.ZodMiniType =>
    forEditors ? type.register(z.globalRegistry, { description }) : type;
  // z.record passes over a key named __proto__, so names are checked as a Map.
  const byName = (type: z.ZodMiniType): z.ZodMiniType =>
    forEditors
      ? z.record(z.string(), type)
      : z.pipe(
          z.transform((value) => (isMap(value) ? new Map(entriesOf(value)) : value)),
          z.map(z.string(), type),
        );

  const infinite = forEditors ? [] : [z.literal([Infinity, -Infinity])];
  const quantity = either('a number or a formula', z.number(), z.string(), ...infinite);
  const quantities = either('a number, a formula or a list of them', quantity, z.array(quantity));
  const text = either('text', z.string(), z.number());
  const { labels, ...csv } = Object.fromEntries(
    Object.entries(TABLE_OPTIONS).map(([key, { meaning, type }]) => [
      key,
      optional(
        type === 'text' ? z.string() : z.enum(type, { error: `one of ${type.join(', ')}` }),
        `For the CSV file: ${meaning}.`,
      ),
    ]),
  );
  const matrix = either(
    'a list of rows, or the name of a CSV file',
    z.array(z.array(quantity)),
    z.string(),
    keys({ from: described(z.string(), 'A CSV file.'), ...csv, labels }),
  );

  const set = either(
    'a range such as 1..24, a list, a subset, or a table under "from"',
    z.string(),
    z.array(text),
    keys({ from: described(z.string(), 'A table whose first column holds the members.'), ...csv }),
  );
  const parameter = either(
    'a number, a formula, a list, or a table under "from"',
    quantity,
    z.array(quantities),
    keys({
      from: described(z.string(), 'A table with a column for each index and one of values, or a labelled matrix.'),
      default: optional(quantity, 'The value of an entry that the table lacks.'),
      ...csv,
    }),
  );

  const variable = keys({
    min: optional(quantities, 'The lower bound: a number, a formula of parameters or -inf. A list for a vector.'),
    max: optional(quantities, 'The upper bound: a number, a formula of parameters or inf. A list for a vector.'),
    start: optional(quantities, 'Where the search begins.'),
    size: optional(quantity, 'The number of entries, which makes the variable a vector.'),
    simplex: optional(
      either('true or false', z.boolean(), z.string()),
      'The entries are non-negative and add up to 1.',
    ),
    labels: optional(z.array(text), 'A name for each entry of the vector.'),
  });

  const matrixCost = {
    linear: optional(quantities, "The coefficient of each of the player's variables."),
    blocks: optional(byName(matrix), 'For each player j, the matrix B in the term xᵢᵀ B xⱼ. There is no factor ½.'),
  };
  const code = z.custom((value) => typeof value === 'function', { error: 'a function' });
  const functionCost = { reads: z.optional(z.array(z.string())), value: z.optional(code), gradient: z.optional(code) };
  const cost = forEditors
    ? either('', quantity, keys(matrixCost))
    : either('a formula, or a map with linear and blocks', quantity, keys({ ...matrixCost, ...functionCost }), code);

  const player = keys({
    name: optional(text, "The player's name."),
    from: optional(
      z.string(),
      'A CSV table with a player for each row: a name column, and a column for each parameter.',
    ),
    ...csv,
    description: optional(z.string(), 'Its story, for its page in a room.'),
    open: optional(
      either('true or false', z.boolean(), z.enum(['true', 'false'])),
      'Its owner may bring the cost, so it needs none here.',
    ),
    reads: optional(
      either('a list of names', z.array(z.string()), z.string()),
      "What an open seat reads, in place of all the aggregates: aggregates, indexed parameters, and others' variables.",
    ),
    sets: optional(byName(set), 'Its own sets, in which self is the player.'),
    parameters: optional(
      byName(parameter),
      'Its own constants. Private, unless an aggregate, bound or constraint uses them.',
    ),
    variables: described(byName(z.nullable(variable)), 'What the player chooses, such as q or x[t in hours].'),
    expressions: optional(byName(quantity), 'Named parts of its formulas.'),
    takes: optional(
      either('a list of aggregates', z.array(z.string()), z.string()),
      'The aggregates that it treats as given, as a price taker does.',
    ),
    cost: optional(cost, 'What the player minimizes: a formula, or the matrix form.'),
    payoff: optional(cost, 'What the player maximizes, in place of a cost.'),
    weight: optional(
      quantity,
      "Rosen's weight, a positive number. It selects the equilibrium under shared constraints.",
    ),
    constraints: optional(
      either('a list of constraints such as x + y <= 3', z.array(z.string()), z.string()),
      'Constraints that bind this player alone. Each may end in: for t in hours.',
    ),
  });

  const constraint = either(
    'a constraint such as x + y <= 3, or a map with blocks',
    z.string(),
    keys({
      blocks: described(byName(matrix), 'For each player j, the matrix A in the sum of A xⱼ.'),
      min: optional(quantities, 'The least value of each row.'),
      max: optional(quantities, 'The greatest value of each row.'),
      equals: optional(quantities, 'The exact value of each row.'),
    }),
  );

  const slider = keys({
    min: optional(quantity, 'Its lowest value.'),
    max: optional(quantity, 'Its highest value.'),
    step: optional(quantity, 'The distance between its values.'),
    label: optional(text, 'What the parameter means.'),
  });

  const game = keys({
    $schema: optional(z.string(), 'Where an editor finds this schema.'),
    format: optional(quantity, `The version of the file format: ${GAME_FORMAT}.`),
    name: optional(text, "The game's title."),
    description: optional(z.string(), 'A note for readers of the file.'),
    sets: optional(byName(set), 'What indices run through.'),
    parameters: optional(byName(parameter), 'Data for every formula. A key may carry indices: tariff[t in hours].'),
    sliders: optional(byName(z.nullable(slider)), 'The parameters that can be moved in a room.'),
    aggregates: optional(byName(quantity), 'Named formulas of the whole profile, such as Q: sum(q).'),
    players: described(z.array(player), 'The players, one by one or from tables.'),
    shared: optional(
      either('a map or a list of constraints', z.array(constraint), byName(constraint)),
      'Constraints that bind several players. Each gets a price.',
    ),
  });

  const ownCost = z.nullish(either('a formula', quantity, keys({ value: code, gradient: z.optional(code) }), code));
  return {
    game,
    cost: keys({
      format: z.nullish(quantity),
      description: z.nullish(z.string()),
      sets: z.nullish(byName(set)),
      parameters: z.nullish(byName(parameter)),
      expressions: z.nullish(byName(quantity)),
      cost: ownCost,
      payoff: ownCost,
    }),
  };
}

/** The JSON Schema of a game file, for editors. */
export function gameSchema(): Record<string, unknown> {
  const { $schema, ...shape } = z.toJSONSchema(specSchema(true), { target: 'draft-7', reused: 'ref' });
  return { $schema, title: 'kyfan game file', ...shape };
}
