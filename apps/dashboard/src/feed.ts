import type { Writable } from 'node:stream';
import type { History } from './history';
import type { Message, Pace } from './messages';

/** Keeps one browser up to date, as server-sent events. */
export class Feed {
  private iteration = -1;
  private pace = '';
  private readonly told = new WeakSet<Message>();

  constructor(
    private readonly stream: Writable,
    private readonly history: History,
  ) {}

  /** Nothing queues for a browser that has not taken the last update: it gets what the history has when it does. */
  update(pace: Pace): void {
    if (this.stream.writableLength) return;
    const news: Message[] = this.history.records(this.iteration).filter((record) => !this.told.has(record));
    for (const record of news) this.told.add(record);
    this.iteration = this.history.frames.at(-1)?.iteration ?? this.iteration;
    if (this.pace !== JSON.stringify(pace)) news.push(pace);
    this.pace = JSON.stringify(pace);
    if (news.length) this.stream.write(`data: ${JSON.stringify(news)}\n\n`);
  }
}
