/** The gallery's games with one more term in each cost, which has kinks or is stiff. */
import { readFileSync, writeFileSync } from 'node:fs';
import { parse, stringify } from 'yaml';
import type { ModelName } from '.';

interface Extension {
  model: ModelName;
  term: string;
  /** The same game with a further variable w, which constraints tie to the rest: its name, its cost and those. */
  lifted: [variable: string, term: string, constraint: string];
}

const RAMPS = 'k in owned, t in periods if t > 1';
const EARLY = 'sum(x[t] for t in hours if t <= 14) - energy/2';

export const EXTENSIONS: Record<string, Extension> = {
  'demand charge': {
    model: 'batteries',
    term: '0.1*max(use*base[t] + c[t] - d[t] for t in hours)',
    lifted: ['w', '0.1*w', 'use*base[t] + c[t] - d[t] <= w for t in hours'],
  },
  'ramping cost': {
    model: 'power-market',
    term: `sum(2*abs(g[k, t] - g[k, t - 1]) for ${RAMPS})`,
    lifted: [`w[${RAMPS}]`, `sum(2*w[k, t] for ${RAMPS})`, `abs(g[k, t] - g[k, t - 1]) <= w[k, t] for ${RAMPS}`],
  },
  'fuel cost': {
    model: 'platoon',
    term: 'sum(3*abs(u[t]) for t in steps)',
    lifted: ['w[t in steps]', 'sum(3*w[t] for t in steps)', 'abs(u[t]) <= w[t] for t in steps'],
  },
  'soft target': { model: 'charging', term: `10*(${EARLY})^2`, lifted: ['w', '10*w^2', `${EARLY} == w`] },
  'soft deadline': {
    model: 'charging',
    term: `10*min(0, ${EARLY})^2`,
    lifted: ['w', '10*w^2', `${EARLY} >= w`],
  },
  'smooth ride': {
    model: 'platoon',
    term: 'sum(500*(u[t] - u[t - 1])^2 for t in steps if t > 1)',
    lifted: [
      'w[t in steps if t > 1]',
      'sum(500*w[t]^2 for t in steps if t > 1)',
      'u[t] - u[t - 1] == w[t] for t in steps if t > 1',
    ],
  },
};

/** Writes both forms beside the model's file, and gives their paths. */
export function extend(file: string, { term, lifted: [variable, cost, constraint] }: Extension): [string, string] {
  const write = (suffix: string, added: string, variables: object, constraints: string[]): string => {
    const game = parse(readFileSync(file, 'utf8'));
    const [player] = game.players;
    if (player.cost) player.cost += ` + ${added}`;
    else player.payoff += ` - ${added}`;
    Object.assign(player.variables, variables);
    player.constraints.push(...constraints);
    const path = file.replace(/\.yaml$/, `-${suffix}.yaml`);
    writeFileSync(path, stringify(game));
    return path;
  };
  return [write('extended', term, {}, []), write('lifted', cost, { [variable]: {} }, [constraint])];
}
