import type { ChildProcess } from 'node:child_process';
import { counted, type SeatEvent } from '@kyfan/game';
import { packOrders, type Orders } from '@kyfan/player';
import { afterAttentive } from '@kyfan/protocol';
import type { PlayerProcesses } from './launch-processes';

/** A process that has no seat for this long is frozen. Heartbeats watch it only while it has one. */
const UNSEATED_SECONDS = 30;

/** Most answers take less, and a process that never needs its pulse thread is spared starting it. */
const PULSE_AFTER_SECONDS = 0.5;

/** Keeps one process running for a group of players, within a number of restarts. */
export class Supervisor {
  /** Settles once the orders have left this process. */
  handedOver!: Promise<unknown>;
  private child!: ChildProcess;
  private starts = 0;
  private frozen = false;
  private stopped = false;
  private cancelWatch?: () => void;

  constructor(
    private readonly processes: PlayerProcesses,
    private readonly orders: Omit<Orders, 'pulseAfter'>,
    private readonly restarts: number,
    private readonly giveUp: (why: string) => void,
  ) {
    this.start();
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  observe(event: SeatEvent): void {
    if (event.type === 'seated') this.cancelWatch?.();
    else if (event.code === 'silent') this.killFrozen();
    else if (event.code !== 'dropout') this.watch();
  }

  stop(): void {
    this.stopped = true;
    this.cancelWatch?.();
  }

  private start(): void {
    const { child, ended } = this.processes.take();
    // The thread is started from a poll. If the last process was taken for frozen, it may have had none.
    const pulseAfter = this.starts++ === 0 ? PULSE_AFTER_SECONDS : 0;
    this.child = child;
    this.frozen = false;
    // The pipe stays open, since its end tells the process that this one is gone.
    const chunks = packOrders({ ...this.orders, pulseAfter });
    this.handedOver = Promise.all(chunks.map((chunk) => new Promise((done) => child.stdin?.write(chunk, done))));
    this.watch();
    void ended.then((how) => this.replace(this.frozen ? 'froze' : how));
  }

  private replace(how: string): void {
    if (this.stopped) return;
    if (this.starts <= this.restarts) return this.start();
    this.stop();
    const history = this.restarts ? `, after ${counted(this.restarts, 'restart')}` : '';
    this.giveUp(`its process ${how}${history}`);
  }

  private watch(): void {
    this.cancelWatch?.();
    if (!this.stopped) this.cancelWatch = afterAttentive(UNSEATED_SECONDS, () => this.killFrozen());
  }

  private killFrozen(): void {
    this.frozen = true;
    this.child.kill('SIGKILL');
  }
}
