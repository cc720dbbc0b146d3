import { counted, edgesOf, graphOf, gridGraph, InputError, randomGraph, ringGraph, shortestPaths } from '@kyfan/game';
import type { Edge, Graph, PublicGame } from '@kyfan/game';
import { didYouMean } from '@kyfan/formula';
import { seededRandom } from '@kyfan/numerics';
import { quoted } from '../text/excerpt';
import { parseNumber } from '../text/number';
import { readSheet } from './sheets/read-sheet';
import type { TableOptions } from './table-options';

const MOST_LINKS = 500_000;
/** A random graph is drawn again while it is not connected, up to this often. */
const MOST_DRAWS = 100;
const FILE = /\.(csv|tsv|txt|xlsx)$/i;
const USUAL_HEADING = /^(from|to|source|target|[abijuv]|(player|node|neighbou?r)[ _]?[12ab]?)$/i;

/** A table with one link a row: two players, by name or by position from 1. It may have a header. */
function readEdges(path: string, names: string[], { encoding, onWarning }: TableOptions): Edge[] {
  const sheet = readSheet(path, { encoding, onWarning });
  const positions = new Map(names.map((name, i) => [name.normalize(), i]));
  const find = (text: string): number | undefined => {
    const number = /^\d+(\.0*)?$/.test(text) ? Number(text) : 0;
    return positions.get(text.normalize()) ?? (number >= 1 && number <= names.length ? number - 1 : undefined);
  };
  const first = sheet.filled(0).map((column) => sheet.cell(0, column));
  const hasHeader = first.every((text) => find(text) === undefined && parseNumber(text) === undefined);
  if (hasHeader && !first.every((text) => USUAL_HEADING.test(text)))
    onWarning?.(`${sheet.name}: line ${sheet.line(0)} names no player, and was read as a header`);
  // pandas and R write row numbers under an empty heading.
  const left = hasHeader && sheet.isEmpty(0, 0) ? 1 : 0;

  const edges: Edge[] = [];
  for (let row = hasHeader ? 1 : 0; row < sheet.rows; row++) {
    const columns = sheet.filled(row).filter((column) => column >= left);
    if (columns.length !== 2) {
      const reason = `each row of a graph names the two players of one link, and this one has ${counted(columns.length, 'cell')}`;
      throw new InputError(reason, sheet.place(row, columns[2]));
    }
    const [a, b] = columns.map((column) => {
      const text = sheet.cell(row, column);
      const player = find(text);
      if (player !== undefined) return player;
      const hint =
        parseNumber(text) === undefined ? didYouMean(text, names) : `; positions run from 1 to ${names.length}`;
      throw new InputError(`the game has no player ${quoted(text)}${hint}`, sheet.place(row, column));
    });
    if (a === b) throw new InputError(`${quoted(names[a])} cannot be its own neighbour`, sheet.place(row));
    edges.push([a, b]);
  }
  return edges;
}

/** The first player whom no path joins to the first of all, or −1. */
const unreached = (graph: Graph): number => shortestPaths(graph, 0).distance.indexOf(-1);

function drawGraph(name: string, players: number, chance: number | undefined, seed: number): Graph {
  if (chance === undefined || !(chance > 0 && chance <= 1))
    throw new InputError(
      `graph cannot be ${name}: the chance of a link must be above 0 and at most 1, as in random:0.3`,
    );
  if ((chance * players * (players - 1)) / 2 > MOST_LINKS)
    throw new InputError(`graph cannot be ${name}: on ${players} players it has over ${MOST_LINKS} links`);
  const random = seededRandom(seed);
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    const graph = randomGraph(players, chance, random);
    if (unreached(graph) < 0) return graph;
  }
  const enough = Math.min(1, (2 * Math.log(players)) / players).toPrecision(2);
  throw new InputError(
    `graph cannot be ${name}: it was not connected in any of ${MOST_DRAWS} draws. Try random:${enough}`,
  );
}

/** The graph that the setting `graph` names, on a game's players. One that is not connected is refused. */
export function readGraph(name: string, { players }: PublicGame, seed = 1, options: TableOptions = {}): Graph {
  const count = players.length;
  if (name === 'ring') return ringGraph(count);
  if (name === 'grid') return gridGraph(count);
  if (name === 'complete') return drawGraph(name, count, 1, seed);
  if (/^random(:|$)/.test(name)) return drawGraph(name, count, parseNumber(name.slice('random:'.length)), seed);
  if (!FILE.test(name))
    throw new InputError(`graph cannot be ${name}: it must be ring, grid, complete, random:P or a .csv file of links`);

  const names = players.map((player) => player.name);
  const graph = graphOf(count, readEdges(name, names, options));
  if (edgesOf(graph).length > MOST_LINKS) throw new InputError(`it has over ${MOST_LINKS} links`, { file: name });
  const apart = unreached(graph);
  if (apart < 0) return graph;
  const reason = `the graph is not connected: no path of links joins ${quoted(names[0])} and ${quoted(names[apart])}`;
  throw new InputError(reason, { file: name });
}
