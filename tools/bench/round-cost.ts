/** What one round costs, with kyfan and with bare sockets. */
import { copyFileSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import type { Probe, RoundCost } from './probe';
import { ROOT, runNode } from './processes';

/** Each probe is a fresh process and a bundle, as the command is: tsx's modules are slower to call across. */
export async function roundCost(folder: string, probe: Probe): Promise<RoundCost> {
  const outfile = join(folder, 'probe.js');
  if (!existsSync(outfile)) {
    // With these two beside it, the bundle finds `#dist/*`.
    copyFileSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
    symlinkSync(join(ROOT, 'dist'), join(folder, 'dist'), 'junction');
    const entryPoints = [join(__dirname, 'probe.ts')];
    const alias = { msgpackr: join(ROOT, 'node_modules', 'msgpackr', 'index.js') };
    buildSync({ entryPoints, outfile, alias, bundle: true, platform: 'node', external: ['#dist/*'] });
  }
  return JSON.parse((await runNode([outfile, JSON.stringify(probe)])).stdout);
}

export const milliseconds = ({ asking, between }: RoundCost): number => 1000 * (asking + between);

/** The milliseconds of a round in which so many processes exchange so many bytes in all, and compute nothing. */
export async function bareRound(processes: number, bytes: number, rounds: number): Promise<number> {
  const args = [processes, Math.round(bytes / processes / 2), rounds].map(String);
  return 1000 * Number((await runNode([join(__dirname, 'peers', 'scatter.cjs'), ...args])).stdout);
}
