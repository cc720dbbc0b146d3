import type { Frame } from '@kyfan/trace';
import { History } from '../history';
import { dwell, type Message, type Speed } from '../messages';

/** A part of the page. It is built once, and shows each moment in turn. */
export interface Panel {
  element: HTMLElement;
  show(playback: Playback): void;
}

/**
 * Which iteration is on show, and how that moves. At the head of a live run the controls go to the coordinator;
 * anywhere else they move through the history.
 */
export class Playback {
  history = new History();
  speed: Speed = 'auto';
  paused: boolean;
  /** A live run's coordinator cannot be reached. */
  cutOff = false;
  /** The iteration on show, unless it is whichever is the latest. */
  private cursor?: number;
  private timer?: number;

  constructor(
    private readonly changed: () => void,
    private readonly command?: (word: string) => void,
  ) {
    this.paused = !command;
    if (!command) this.cursor = 0;
  }

  get running(): boolean {
    return !!this.command && !this.history.result && !this.cutOff;
  }

  get atHead(): boolean {
    return this.index === this.history.frames.length - 1;
  }

  get index(): number {
    const { cursor = Infinity, history } = this;
    const index = history.frames.findIndex(({ iteration }) => iteration >= cursor);
    return index < 0 ? history.frames.length - 1 : index;
  }

  get frame(): Frame | undefined {
    return this.history.frames[this.index];
  }

  receive(messages: Message[]): void {
    for (const message of messages) {
      if (message.type === 'header') this.history = new History();
      if (message.type === 'pace') [this.speed, this.paused] = [message.speed, message.paused];
      else this.history.add(message);
    }
    if (!this.running) this.halt();
    this.changed();
  }

  connected(connected: boolean): void {
    this.cutOff = !connected;
    this.receive([]);
  }

  seek(index: number): void {
    const { frames } = this.history;
    this.cursor = index < frames.length - 1 ? frames[Math.max(0, index)]?.iteration : undefined;
    if (!this.running) this.halt();
    this.changed();
  }

  step(): void {
    if (this.running && this.atHead) this.command?.('step');
    else this.seek(this.index + 1);
  }

  back(): void {
    if (this.running) this.command?.('pause');
    this.seek(this.index - 1);
  }

  toggle(): void {
    if (this.running) {
      if (this.paused) this.seek(Infinity);
      this.command?.(this.paused ? 'play' : 'pause');
    } else if (this.paused) this.playFrom(this.atHead ? 0 : this.index);
    else this.seek(this.index);
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
    if (this.running) this.command?.(String(speed));
    else if (!this.paused) this.playFrom(this.index);
  }

  private playFrom(index: number): void {
    this.seek(index);
    if (this.atHead) return;
    this.paused = false;
    // Faster than the screen, frames are skipped.
    const milliseconds = dwell(this.speed, index + 1);
    const skip = this.speed === 'off' ? Math.ceil(this.history.frames.length / 60) : Math.ceil(16 / milliseconds);
    this.timer = window.setTimeout(() => this.playFrom(index + skip), Math.max(16, skip * milliseconds));
  }

  private halt(): void {
    clearTimeout(this.timer);
    this.paused = true;
  }
}
