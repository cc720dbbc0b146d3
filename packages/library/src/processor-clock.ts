import { realSeconds } from './deadline';

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * Starts at the real time, and stands still while this process waits for a core. Node's compiler and collector have
 * threads of their own, whose processor time must not take it ahead of the real time.
 */
export function processorClock(): () => number {
  const [began, used] = [realSeconds(), processorSeconds()];
  return () => Math.min(realSeconds(), began + processorSeconds() - used);
}
