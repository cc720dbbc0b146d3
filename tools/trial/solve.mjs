// Solves a JSON list of games from the standard input in this one process, and prints a result a line.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const { solve } = createRequire(import.meta.url)('#dist/library.js');
const maxRounds = Number(process.argv[2]);
for (const game of JSON.parse(readFileSync(0, 'utf8'))) {
  const result = await solve(game, { inProcess: true, maxRounds }).catch(({ message }) => ({
    status: 'refused',
    message,
  }));
  console.log(JSON.stringify(result));
}
