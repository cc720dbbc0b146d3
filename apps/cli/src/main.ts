/** The kyfan command: its arguments, and what it prints. */
import { InputError, RunBroken } from '@kyfan/game';
import { CommanderError } from 'commander';
import { EXIT, interruption } from './exit';
import { inFlagTerms } from './flags';
import { program } from './program';
import { faultText } from './terminal/fault';
import { showStatus } from './terminal/status-line';
import { styleFor } from './terminal/style';

function explained(error: unknown): Error | string {
  if (error instanceof InputError) return new InputError(inFlagTerms(error.reason), error.place);
  if (error instanceof RunBroken) return error;
  return `kyfan itself failed: ${String(error)}. KYFAN_DEBUG=1 shows where, for a bug report.`;
}

function complain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode && EXIT.badInput;
  showStatus('');
  process.stderr.write(faultText(explained(error), styleFor(process.stderr)));
  if (process.env.KYFAN_DEBUG) console.error(error);
  if (error instanceof InputError) return EXIT.badInput;
  return interruption.aborted ? EXIT.interrupted : EXIT.broken;
}

// A reader that has seen enough, as `head` has, is no fault. A full disk is.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  const code = complain(new RunBroken(`cannot write to standard output: ${error.message}`));
  process.once('exit', () => (process.exitCode = code));
});
process.stderr.on('error', () => {});
process.on('uncaughtException', (error) => process.exit(complain(error)));

// The process ends by itself, once a slow pipe has taken all of the output.
program()
  .parseAsync()
  .catch((error) => (process.exitCode = complain(error)));
