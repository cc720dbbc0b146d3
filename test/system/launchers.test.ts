import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, KYFAN } from '../../tools/faults/command';
import { ROOT, certify, expectRiverBasin, splitRiverBasin } from './cluster';

/** Runs a shell script in the split game's folder, on a cluster of its own, with `kyfan` on the path. */
async function onCluster(folder, flags, script) {
  writeFileSync(join(folder, 'kyfan'), `#!/bin/sh\nexec "${KYFAN.join('" "')}" "$@"\n`, { mode: 0o755 });
  const words = [join(ROOT, 'tools/cluster-run.sh'), ...flags, 'bash', '-ec', `cd "$FOLDER"\n${script}`];
  const SBATCH = join(ROOT, 'examples/cluster/kyfan.sbatch');
  return new Command(words, { FOLDER: folder, SBATCH, PATH: `${folder}:${process.env.PATH}` }).output();
}

const launched = (launcher) => `
  kyfan coordinator coordinator.yaml --listen 127.0.0.1:7400 --wait 60 --out result.json >/dev/null &
  ${launcher} kyfan player players --connect ws://127.0.0.1:7400
  wait $!`;

function expectSolved(folder, output, processes) {
  const result = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  expectRiverBasin(result);
  expect(result.processes).toBe(processes);
  for (const outcome of [/mill.*21\.14/, /tannery.*16\.02/, /refinery.*2\.72/]) expect(output).toMatch(outcome);
}

test('mpirun spreads three players over four ranks', async () => {
  const { folder } = splitRiverBasin();
  expectSolved(folder, await onCluster(folder, [], launched('mpirun --allow-run-as-root --oversubscribe -n 4')), 3);
});

test('srun spreads three players over two tasks', async () => {
  const { folder } = splitRiverBasin();
  expectSolved(folder, await onCluster(folder, ['--slurm'], launched('srun -n 2')), 2);
}, 120_000);

test('the sbatch script solves over TLS, a cancelled job goes on, and a finished one starts afresh', async () => {
  const { folder } = splitRiverBasin();
  certify(folder, 'DNS:localhost');
  const script = `
    job=$(sbatch --parsable -n 3 -o first.log "$SBATCH" . --method algorithm1 --latency 200 --trace first.jsonl)
    until [ "$(grep -c residual first.jsonl 2>/dev/null)" -gt 3 ] 2>/dev/null; do sleep 0.2; done
    scancel --batch --signal TERM "$job"
    while [ -n "$(squeue --noheader)" ]; do sleep 0.2; done
    mv result.json first.json
    sbatch --quiet -n 3 -o second.log "$SBATCH" .
    while [ -n "$(squeue --noheader)" ]; do sleep 0.2; done
    mv result.json second.json
    sbatch --quiet -n 3 -o third.log "$SBATCH" . --method extragradient
    while [ -n "$(squeue --noheader)" ]; do sleep 0.2; done
    cat second.log`;
  expectSolved(folder, await onCluster(folder, ['--slurm'], script), 3);
  const [first, second, third] = ['first', 'second', 'result'].map((name) =>
    JSON.parse(readFileSync(join(folder, `${name}.json`))),
  );
  expect(first.status).toBe('interrupted');
  // The second job names no method, so it can only have this one from the checkpoint.
  expect(second).toMatchObject({ status: 'solved', method: 'algorithm1' });
  expect(third.method).toBe('extragradient');
}, 120_000);
