import { InputError } from '@kyfan/game';
import { dwell, speedOf, type Pace, type Speed } from './messages';

/** A paced run lingers on its first iteration for this long, unless a browser comes sooner. */
const GREETING_MILLISECONDS = 10_000;
/** A run that all browsers have left goes at full speed after this long, which allows for a reload. */
const DESERTED_MILLISECONDS = 3000;
const LONGEST_NAP = 60_000;

/** Holds a run between iterations, as its watchers ask. */
export class Pacer {
  private speed: Speed;
  private paused: boolean;
  private steps = 0;
  private count = 0;
  private released = -Infinity;
  private held = 0;
  private greeting = performance.now() + GREETING_MILLISECONDS;
  private deserted?: NodeJS.Timeout;
  private wake?: () => void;

  constructor(pace: string) {
    this.paused = pace === 'paused';
    const speed = this.paused ? 'auto' : speedOf(pace);
    if (!speed) throw new InputError(`pace cannot be ${pace}: it must be auto, off, paused or iterations a second`);
    this.speed = speed;
  }

  get pace(): Pace {
    return { type: 'pace', speed: this.speed, paused: this.paused };
  }

  get holding(): boolean {
    return this.paused || this.speed !== 'off';
  }

  get heldSeconds(): number {
    return this.held / 1000;
  }

  /** Obeys `pause`, `play`, `step` or a speed, and says whether the command was one of these. */
  command(text: string): boolean {
    const speed = speedOf(text);
    if (speed) this.speed = speed;
    else if (text === 'pause' || text === 'play' || text === 'step') {
      this.steps = text === 'step' ? this.steps + 1 : 0;
      this.paused = text !== 'play';
    } else return false;
    this.wake?.();
    return true;
  }

  watchedBy(browsers: number): void {
    this.greeting = -Infinity;
    clearTimeout(this.deserted);
    if (!browsers) this.deserted = setTimeout(() => this.release(), DESERTED_MILLISECONDS).unref();
    this.wake?.();
  }

  release(): void {
    this.command('off');
    this.command('play');
  }

  /** Resolves when the next iteration may begin. */
  async hold(): Promise<void> {
    const began = performance.now();
    const since = this.count++ ? this.released : began;
    while (this.holding && !this.steps) {
      const due = this.paused ? Infinity : Math.max(since + dwell(this.speed, this.count), this.greeting);
      const left = due - performance.now();
      if (left < 1) break;
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), Math.min(left, LONGEST_NAP))));
      clearTimeout(timer);
    }
    if (this.steps) this.steps--;
    this.released = performance.now();
    this.held += this.released - began;
  }
}
