import type { Writable } from 'node:stream';
import type { History } from './history';
import type { Message, Pace } from './messages';

/** Encoding frames takes the coordinator's time, so a fast run is sampled until it is over. */
const MOST_NEW_FRAMES = 40;

/** Keeps one browser up to date, as server-sent events. It gets the whole history at first, and again at the end. */
export class Feed {
  private iteration?: number;
  private pace = '';
  private readonly told = new WeakSet<Message>();

  constructor(
    private readonly stream: Writable,
    private readonly history: History,
  ) {}

  /** Nothing queues for a browser that has not taken the last update: it gets what the history has when it does. */
  update(pace: Pace): void {
    if (this.stream.writableLength) return;
    const { history, iteration, told } = this;
    const news: Message[] =
      iteration === undefined || (history.result && !told.has(history.result))
        ? history.records()
        : history.records(iteration, MOST_NEW_FRAMES).filter((record) => !told.has(record));
    for (const record of news) told.add(record);
    this.iteration = history.frames.at(-1)?.iteration ?? 0;
    if (this.pace !== JSON.stringify(pace)) news.push(pace);
    this.pace = JSON.stringify(pace);
    if (news.length) this.stream.write(`data: ${JSON.stringify(news)}\n\n`);
  }

  /** A stream that is cut instead shows as an error in the browser's console. */
  end(): void {
    this.stream.end();
  }
}
