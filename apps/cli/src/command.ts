/** The kyfan command: its arguments, and what it prints. `main.ts` starts it as a thread. */
import { InputError, RunBroken } from '@kyfan/game';
import { Cancelled } from '@kyfan/numerics';
import { tuneV8 } from '@kyfan/player';
import { CommanderError } from 'commander';
import { EXIT, isInterrupted } from './exit';
import { inFlagTerms } from './flags';
import { program } from './program';
import { faultText } from './terminal/fault';
import { showStatus } from './terminal/status-line';
import { styleFor } from './terminal/style';
import { connectStreams } from './threads';

function explained(error: unknown): Error | string {
  if (error instanceof InputError) return new InputError(inFlagTerms(error.reason), error.place);
  if (error instanceof RunBroken) return error;
  if (error instanceof Cancelled) return 'interrupted; nothing was written';
  return `kyfan itself failed: ${String(error)}. KYFAN_DEBUG=1 shows where, for a bug report.`;
}

function complain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode && EXIT.badInput;
  showStatus('');
  process.stderr.write(faultText(explained(error), styleFor(process.stderr)));
  if (process.env.KYFAN_DEBUG) console.error(error);
  if (error instanceof InputError) return EXIT.badInput;
  return isInterrupted() ? EXIT.interrupted : EXIT.broken;
}

tuneV8();
connectStreams();
process.on('uncaughtException', (error) => process.exit(complain(error)));

program()
  .parseAsync()
  .catch((error) => (process.exitCode = complain(error)));
