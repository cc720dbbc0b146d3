// Gives the `serve` targets a game to play, unless tmp/serve holds a split game already.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('tmp/serve/coordinator.yaml')) {
  execFileSync(process.execPath, ['dist/kyfan.js', 'split', 'examples/river-basin.yaml', '--out', 'tmp/serve']);
}
