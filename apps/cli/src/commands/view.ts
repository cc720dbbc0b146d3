import { traceToHtml, viewTrace } from '@kyfan/dashboard';
import { InputError } from '@kyfan/game';
import { catchSignals, untilInterrupted } from '../exit';
import { writeFile } from '../files';
import type { Address } from '../flags';
import { say, warn } from '../terminal/status-line';
import { announcePage } from './page';

export async function view(trace: string, { listen, out }: { listen?: Address; out?: string }): Promise<void> {
  if (out !== undefined) {
    // This also keeps a slip of the hand from replacing the trace or a game.
    if (!/\.html?$/i.test(out)) throw new InputError("the page's file name must end in .html", { file: out });
    writeFile(out, await traceToHtml(trace, warn));
    return say(`Wrote ${out}`);
  }
  const site = await viewTrace(trace, { ...listen, warn });
  catchSignals();
  announcePage('Replay, until Ctrl-C', site.url);
  await untilInterrupted();
  await site.close();
}
