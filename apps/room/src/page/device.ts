import type { Edits } from '../phone/own-cost';
import type { Command, Memory, Report } from '../phone/phone';

/** A worker that takes this long over an edit is ended, and another goes on from the last cost that was accepted. */
const EDIT_MILLISECONDS = 4000;
const KEY = `kyfan${location.search}`;

/** Storage may be forbidden, and then a reload takes a new seat. */
function recall(): Memory | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY)!) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Runs the player in a worker, and keeps its memory in this tab's storage. */
export class Device {
  readonly memory: Memory = recall() ?? { name: '', edits: { parameters: {} } };
  private worker!: Worker;
  private watchdog?: number;
  private isSeated = false;
  /** The newest edit, while the worker has no seat yet or is busy with an earlier one. */
  private waiting?: Partial<Edits>;

  constructor(private readonly onReport: (report: Report) => void) {
    this.start();
  }

  edit(change: Partial<Edits>): void {
    const merged = (first: Partial<Edits> = {}): Edits => ({
      ...first,
      ...change,
      parameters: { ...first.parameters, ...change.parameters },
    });
    if (this.watchdog || !this.isSeated) return void (this.waiting = merged(this.waiting));
    const edits = merged(this.memory.edits);
    this.send({ type: 'edit', edits });
    this.watchdog = window.setTimeout(() => {
      this.start();
      this.receive({ type: 'edited', edits, error: 'This formula takes too long to work out.' });
    }, EDIT_MILLISECONDS);
  }

  rename(name: string): void {
    this.keep({ name });
    this.send({ type: 'name', name });
  }

  /** Asks for a seat as a newcomer does. */
  startAfresh(): void {
    this.keep({ ticket: undefined });
    this.start();
  }

  send(command: Command): void {
    this.worker.postMessage(command);
  }

  private start(): void {
    this.worker?.terminate();
    this.isSeated = false;
    this.worker = new Worker(`worker.js${location.search}`);
    this.worker.onmessage = ({ data }: MessageEvent<Report>) => this.receive(data);
    this.worker.onerror = () => this.onReport({ type: 'offline', reason: 'The room cannot be reached.' });
    this.worker.postMessage(this.memory);
  }

  private receive(report: Report): void {
    if (report.type === 'seated') {
      this.isSeated = true;
      this.keep({ ticket: report.ticket, edits: report.edits });
    } else if (report.type === 'edited') {
      clearTimeout(this.watchdog);
      this.watchdog = undefined;
      if (report.error === undefined) this.keep({ edits: report.edits });
    }
    this.onReport(report);
    const { waiting } = this;
    this.waiting = undefined;
    if (waiting) this.edit(waiting);
  }

  private keep(part: Partial<Memory>): void {
    Object.assign(this.memory, part);
    try {
      sessionStorage.setItem(KEY, JSON.stringify(this.memory));
    } catch {
      // As in `recall`.
    }
  }
}
