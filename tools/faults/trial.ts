import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Result } from '@kyfan/game';
import type { Random } from '@kyfan/numerics';
import { kyfan } from './command';
import type { Command } from './command';
import { Relay } from './relay';

const SILENCE = 0.5;

/** A split game, and the flags to solve it with. */
export interface Job {
  coordinator: string;
  players: string[];
  flags: string[];
}

/** One solve by a coordinator and a process for each player, each of which can be harmed. */
export class Trial {
  readonly relay = new Relay();
  private readonly checkpoint: string;
  private url = '';
  private coordinator!: Command;
  private players: Command[] = [];

  constructor(private readonly job: Job) {
    this.checkpoint = join(dirname(job.coordinator), 'checkpoint');
  }

  async start(): Promise<void> {
    rmSync(this.checkpoint, { force: true });
    this.url = await this.relay.listen();
    this.players = this.job.players.map((_, index) => this.startPlayer(index));
    await this.startCoordinator();
  }

  /** Settles when the present coordinator ends, for whatever reason. */
  ending(): Promise<unknown> {
    return this.coordinator.ended;
  }

  /** The result, once every process has ended well. */
  async finish(): Promise<Result> {
    const result = JSON.parse(await this.coordinator.output());
    await Promise.all(this.players.map((player) => player.output()));
    return result;
  }

  async killPlayer(random: Random): Promise<void> {
    const index = random.integer(this.players.length);
    await this.players[index].kill();
    this.players[index] = this.startPlayer(index);
  }

  async killCoordinator(signal: NodeJS.Signals): Promise<void> {
    this.relay.target = undefined;
    await this.coordinator.kill(signal);
    await this.startCoordinator();
  }

  /** For up to three times the silence, so that some are dropped and some are not. */
  async freeze(whom: 'player' | 'coordinator', random: Random): Promise<void> {
    const { child } = whom === 'player' ? this.players[random.integer(this.players.length)] : this.coordinator;
    child.kill('SIGSTOP');
    await sleep(3000 * SILENCE * random.uniform());
    child.kill('SIGCONT');
  }

  cut(how: 'one' | 'all', random: Random): void {
    const callers = [...this.relay.callers];
    const victim = callers[Math.floor(random.uniform() * callers.length)];
    for (const caller of how === 'all' ? callers : [victim]) caller.resetAndDestroy();
  }

  private startPlayer(index: number): Command {
    return kyfan('player', this.job.players[index], '--connect', this.url);
  }

  private async startCoordinator(): Promise<void> {
    const { coordinator, flags } = this.job;
    const saving = ['--checkpoint', this.checkpoint, '--checkpoint-every', '0.01'];
    if (existsSync(this.checkpoint)) saving.push('--resume');
    const listening = ['--listen', '127.0.0.1:0', '--silence', String(SILENCE)];
    this.coordinator = kyfan('coordinator', coordinator, '--json', ...listening, ...saving, ...flags);
    this.relay.target = Number(new URL(await this.coordinator.url()).port);
  }
}
