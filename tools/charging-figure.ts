/** Solves the charging example, and draws its result as docs/charging.svg: `tsx tools/charging-figure.ts`. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { KYFAN, ROOT, runNode } from './bench/processes';
import type { Result } from '@kyfan/game';

interface Vehicle {
  arrive: number;
  rate: number;
  energy: number;
}

const [WIDTH, HEIGHT, LEFT, RIGHT] = [760, 430, 52, 744];
const [INK, SOFT, GREY, BLUE, ORANGE] = ['#171b26', '#5b6375', '#dfe2e9', '#2461d8', '#c4500a'];

const tableOf = <Row>(name: string): Row[] =>
  parse(readFileSync(join(ROOT, 'examples', `charging-${name}.csv`)), { columns: true, cast: true });

/** The hour t lasts from t to t + 1 on the axis. */
const x = (t: number): number => LEFT + ((RIGHT - LEFT) * (t - 1)) / 24;

function text(across: number, down: number, words: string, fill = SOFT, more = ''): string {
  return `<text x="${across.toFixed(1)}" y="${down.toFixed(1)}" fill="${fill}" ${more}>${words}</text>`;
}

/** A chart of hourly values from 0 to the last of its marks. */
class Panel {
  readonly parts: string[];

  constructor(
    title: string,
    private readonly top: number,
    private readonly bottom: number,
    private readonly marks: number[],
  ) {
    const rules = marks.flatMap((mark) => [
      `<path d="M${LEFT} ${this.y(mark).toFixed(1)}H${RIGHT}" stroke="#eceef2"/>`,
      text(LEFT - 8, this.y(mark) + 4, String(mark), SOFT, 'text-anchor="end"'),
    ]);
    this.parts = [text(16, top - 14, title, INK, 'font-weight="600" font-size="14"'), ...rules];
  }

  y(value: number): number {
    return this.bottom - ((this.bottom - this.top) * value) / this.marks[this.marks.length - 1];
  }

  bars(from: number[], heights: number[], fill: string): void {
    const boxes = heights.map((height, k) =>
      height > 1e-9
        ? `M${(x(k + 1) + 1).toFixed(1)} ${this.y(from[k]).toFixed(1)}V${this.y(from[k] + height).toFixed(1)}H${(x(k + 2) - 1).toFixed(1)}V${this.y(from[k]).toFixed(1)}z`
        : '',
    );
    this.parts.push(`<path d="${boxes.join('')}" fill="${fill}"/>`);
  }

  steps(values: number[], first: number, stroke: string): void {
    const path = values.map((value, k) => `V${this.y(value).toFixed(1)}H${x(first + k + 1).toFixed(1)}`).join('');
    const start = `M${x(first).toFixed(1)} ${this.y(values[0]).toFixed(1)}`;
    this.parts.push(
      `<path d="${start}${path}" fill="none" stroke="${stroke}" stroke-width="1.3" stroke-dasharray="4 3"/>`,
    );
  }

  label(t: number, value: number, words: string, fill: string, anchor = 'middle'): void {
    this.parts.push(text(x(t), this.y(value), words, fill, `text-anchor="${anchor}"`));
  }
}

/** The mean load in an hour if each vehicle charges at its full rate from when it arrives. */
function onArrival(vehicles: Vehicle[], t: number): number {
  const load = ({ arrive, rate, energy }: Vehicle): number =>
    t < arrive ? 0 : Math.max(0, Math.min(rate, energy - rate * (t - arrive)));
  return vehicles.reduce((sum, vehicle) => sum + load(vehicle), 0) / vehicles.length;
}

function figureOf({ aggregates, prices }: Result): string {
  const [vehicles, hours] = [tableOf<Vehicle>('vehicles'), tableOf<{ base: number }>('hours')];
  const [base, zeros] = [hours.map(({ base }) => base), hours.map(() => 0)];
  const charging = (aggregates!.load as number[]).map((load) => load / vehicles.length);
  const cents = (euros: unknown): number[] => (euros as number[]).map((price) => 100 * price);

  const load = new Panel('Demand of a household with one vehicle, in kW', 40, 250, [0, 5, 10, 15]);
  load.bars(zeros, base, GREY);
  load.steps(base.map((kW, k) => kW + onArrival(vehicles, k + 1)).slice(4, 11), 5, SOFT);
  load.bars(base, charging, BLUE);
  load.label(4, 2, 'other demand', SOFT);
  load.label(10.2, 12.6, 'if vehicles charged on arrival', SOFT, 'start');
  load.label(16.5, 8.3, 'charging in equilibrium', BLUE);

  const price = new Panel('Price, in cents a kWh', 300, 400, [0, 4, 8, 12]);
  price.bars(zeros, cents(aggregates!.price), GREY);
  price.bars(cents(aggregates!.price), cents(prices.grid), ORANGE);
  price.label(4, 2.6, 'price of energy', SOFT);
  price.label(16.5, 9, "price of the grid's cap", ORANGE);

  const clock = [3, 6, 9, 12, 15, 18, 21, 24].map((t) =>
    text(x(t), 419, `${(t + 12) % 24}:00`, SOFT, 'text-anchor="middle"'),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="system-ui, sans-serif" font-size="13">`,
    `<title>In equilibrium, ${vehicles.length} vehicles fill the night's valley in demand, up to the grid's cap.</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" rx="8" fill="#fff"/>`,
    ...load.parts,
    ...price.parts,
    ...clock,
    '</svg>\n',
  ].join('\n');
}

void runNode([KYFAN, 'solve', join(ROOT, 'examples', 'charging.yaml'), '--json']).then(({ stdout }) => {
  const result: Result = JSON.parse(stdout);
  if (result.status !== 'solved') throw new Error(`the game is not solved: ${result.status}`);
  writeFileSync(join(ROOT, 'docs', 'charging.svg'), figureOf(result));
});
