/** A running `kyfan host`, and phones without a browser: for the room's tests and its benchmark. */
import { EventEmitter, once } from 'node:events';
import { WebSocket } from 'ws';
import type { HostView } from '../apps/room/src/messages';
import { Phone, type Memory, type Report } from '../apps/room/src/phone/phone';

export type Shown = Extract<Report, { type: 'state' }>;

/** The worker's own code, over a real socket. */
export class HeadlessPhone {
  readonly memory: Memory = { name: '', edits: { parameters: {} } };
  readonly phone: Phone;
  private readonly latest = new Map<string, Report>();
  private readonly events = new EventEmitter();

  constructor(link: string, memory: Partial<Memory> = {}, Socket: typeof WebSocket = WebSocket) {
    const report = (report: Report): void => {
      this.latest.set(report.type, report);
      this.events.emit('report');
    };
    this.phone = new Phone(
      new URL(link),
      Object.assign(this.memory, memory),
      report,
      Socket as unknown as typeof globalThis.WebSocket,
    );
  }

  get hasBeenOffline(): boolean {
    return this.latest.has('offline');
  }

  /** The latest report of a type, as soon as it passes the test. */
  async until<Type extends Report['type'], Found extends Extract<Report, { type: Type }>>(
    type: Type,
    test: (report: Found) => unknown = () => true,
  ): Promise<Found> {
    for (; ; await once(this.events, 'report')) {
      const report = this.latest.get(type) as Found | undefined;
      if (report && test(report)) return report;
    }
  }

  playing(test: (shown: Shown) => unknown = () => true): Promise<Shown> {
    return this.until(
      'state',
      (shown) => shown.state.presence === 'playing' && shown.state.status === 'solved' && test(shown),
    );
  }

  /** Gives the error, if the edit is refused. */
  async edit(edits: Partial<Memory['edits']>): Promise<string | undefined> {
    this.latest.delete('edited');
    this.phone.obey({ type: 'edit', edits: { parameters: {}, ...edits } });
    return (await this.until('edited')).error;
  }
}

/** Does what the host's page does, and gives the HTTP status. */
export async function command(
  dashboard: string,
  path: string,
  values: Record<string, string | number | boolean>,
): Promise<number> {
  const url = Object.assign(new URL(dashboard), { pathname: path });
  for (const [key, value] of Object.entries(values)) url.searchParams.set(key, `${value}`);
  const response = await fetch(url, { method: 'POST' });
  await response.text();
  return response.status;
}

/** What the host's page is sent, as soon as it passes the test. */
export async function hostView(dashboard: string, test: (view: HostView) => unknown = () => true): Promise<HostView> {
  const response = await fetch(Object.assign(new URL(dashboard), { pathname: 'events' }));
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  for (let text = '', part = await reader.read(); !part.done; part = await reader.read()) {
    const events = (text + part.value).split('\n\n');
    text = events.pop()!;
    const view = events
      .map((event): HostView => JSON.parse(event.slice('data: '.length)))
      .find((view) => !view.isSolving && test(view));
    if (view) return reader.cancel().then(() => view);
  }
  throw new Error('the room has closed');
}
