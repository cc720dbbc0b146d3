import { openCoordinator, type Coordinator, type CoordinatorOptions } from '@kyfan/coordinator';
import type { CoordinatorFile } from '@kyfan/formats';
import type { Result } from '@kyfan/game';
import { run, type RunPlan, type Venue } from './run';

export interface RemotePlan
  extends RunPlan, Pick<CoordinatorOptions, 'host' | 'port' | 'tls' | 'wait' | 'grace' | 'silence'> {
  /** The port is open, and the players may join. */
  onOpen(coordinator: Coordinator): void;
}

/** Waits for the players of a split game, and solves it. */
export function coordinateRead(
  { game, fingerprint, secretHashes }: CoordinatorFile,
  plan: RemotePlan,
): Promise<Result> {
  const { host, port, tls, wait, grace, silence } = plan;
  const open: Venue['open'] = async (options) => {
    const coordinator = await openCoordinator(game, {
      ...options,
      fingerprint,
      secretHashes,
      host,
      port,
      tls,
      wait,
      grace,
      silence,
    });
    try {
      plan.onOpen(coordinator);
    } catch (error) {
      await coordinator.close();
      throw error;
    }
    return coordinator;
  };
  return run(game, { open, fingerprint: () => fingerprint, limitsItsWait: wait !== undefined }, plan);
}
