import type { ServerResponse } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import type { Progress } from '@kyfan/methods';
import { Recorder, type RunDescription } from '@kyfan/trace';
import { Feed } from './feed';
import { History } from './history';
import { buildPage } from './html';
import { Pacer } from './pacer';
import { answer, openSite, type Address, type Site } from './site';

/** Drawing takes processor time that an unpaced solve on the same machine wants, so that one is drawn seldom. */
const UPDATE_MILLISECONDS = { paced: 40, unpaced: 2000 };
const SURVEY_MILLISECONDS = 250;

/** An unpaced run is spared most of the recording: after 512 iterations, 128 of them each time their count doubles. */
function sampled(iteration: number): boolean {
  return iteration < 512 || iteration % 2 ** Math.floor(Math.log2(iteration / 128)) === 0;
}

export interface DashboardOptions extends RunDescription, Address {
  /** `auto` (the default), `off`, `paused`, or iterations a second. */
  pace?: string;
  /** Lets go of a held run, so that it can end. */
  signal?: AbortSignal;
}

export interface Dashboard extends Site, Pick<Recorder, 'seating' | 'seat' | 'finish'> {
  /** Resolves when the run may go on. */
  progress(progress: Progress): Promise<void>;
  /** How long the run has been held for its watchers, which its clock should leave out. */
  heldSeconds(): number;
}

export async function openDashboard(options: DashboardOptions): Promise<Dashboard> {
  const pacer = new Pacer(options.pace ?? 'auto');
  const history = new History();
  const recorder = new Recorder(options, (record) => history.add(record));
  history.add(recorder.header);
  const feeds = new Set<Feed>();
  let updated = -Infinity;
  let breathed = -Infinity;

  const update = (): void => {
    updated = performance.now();
    for (const feed of feeds) feed.update(pacer.pace);
  };
  const due = (): boolean => performance.now() - updated >= UPDATE_MILLISECONDS[pacer.holding ? 'paced' : 'unpaced'];

  const follow = (response: ServerResponse): void => {
    const feed = new Feed(response.writeHead(200, { 'Content-Type': 'text/event-stream' }), history);
    pacer.watchedBy(feeds.add(feed).size);
    response.on('close', () => {
      feeds.delete(feed);
      pacer.watchedBy(feeds.size);
    });
    recorder.survey();
    feed.update(pacer.pace);
  };
  const site = await openSite(buildPage(), options, (request, response) => {
    const command = /^POST \/pace\/(.*)/.exec(request)?.[1];
    if (request === 'GET /events') follow(response);
    else if (command === undefined || !pacer.command(command)) return false;
    else {
      answer(response, 200, 'Done.');
      update();
    }
    return true;
  });

  const timer = setInterval(() => {
    if (!feeds.size || !due()) return;
    recorder.survey();
    update();
  }, SURVEY_MILLISECONDS);
  options.signal?.addEventListener('abort', () => pacer.release(), { once: true });

  return {
    url: site.url,
    seating: (poll) => recorder.seating(poll),
    seat: (event) => recorder.seat(event),
    heldSeconds: () => pacer.heldSeconds,
    async progress(progress) {
      const { iteration, residual } = progress;
      if (sampled(iteration) || pacer.holding || residual <= options.settings.tol) recorder.progress(progress);
      if (pacer.holding && !options.signal?.aborted) {
        if (pacer.pace.paused || due()) update();
        await pacer.hold();
      }
      // A run in one process waits for no socket, and would never let the server answer.
      if (performance.now() - breathed >= UPDATE_MILLISECONDS.paced) {
        await setImmediate();
        breathed = performance.now();
      }
    },
    finish(result) {
      recorder.finish(result);
      update();
    },
    async close() {
      clearInterval(timer);
      pacer.release();
      for (const feed of feeds) feed.end();
      feeds.clear();
      await site.close();
    },
  };
}
