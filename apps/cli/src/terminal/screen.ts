import type { StreamName } from '../threads';
import { isLive, styleFor } from './style';

const CLEAR = '\r\x1b[K';
const REDRAW_MILLISECONDS = 250;

/** The command's output, and under it a line of status. A status that lasts is shown with its age. */
export class Screen {
  private readonly streams: Record<StreamName, NodeJS.WriteStream>;
  private status = { text: '', since: 0 };
  private isHeld = false;
  private drawn = '';
  private timer?: NodeJS.Timeout;

  constructor(stdout: NodeJS.WriteStream, stderr: NodeJS.WriteStream) {
    this.streams = { stdout, stderr };
  }

  /** `text` fits the line, with room for the age. Nothing is shown when standard error is a pipe or a file. */
  showStatus(text: string): void {
    if (!isLive(this.streams.stderr) || (this.isHeld && text) || text === this.status.text) return;
    this.status = { text, since: performance.now() };
    this.timer ??= setInterval(() => this.redraw(), REDRAW_MILLISECONDS).unref();
    this.redraw();
  }

  /** Shows a status that no other replaces, if one is shown at all. */
  hold(text: string): void {
    if (this.status.text) this.showStatus(text);
    this.isHeld = true;
  }

  write(stream: StreamName, data: string | Uint8Array): void {
    this.draw('');
    this.streams[stream].write(data);
    this.redraw();
  }

  close(): void {
    this.draw('');
  }

  private redraw(): void {
    const { text, since } = this.status;
    const age = Math.floor((performance.now() - since) / 1000);
    this.draw(text && age ? `${text} (${age} s)` : text);
  }

  private draw(line: string): void {
    const { stderr } = this.streams;
    if (line !== this.drawn) stderr.write(CLEAR + styleFor(stderr).cyan(line));
    this.drawn = line;
  }
}
