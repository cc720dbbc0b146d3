import type { ServerResponse } from 'node:http';
import { answer, openSite, pageOf, type Address, type Site } from '@kyfan/dashboard';
import type { HostView } from '../messages';

/** Changes that come within this time are drawn together. */
const UPDATE_MILLISECONDS = 40;

/** What the host can do. Each says whether its arguments made sense. */
export interface Controls {
  view(): HostView;
  move(name: string, value: number): boolean;
  free(seat: number): boolean;
  admit(isAdmitting: boolean): boolean;
}

export interface HostSite extends Site {
  /** Brings the open pages up to date. */
  update(): void;
}

/** The host's page. It has a port and a token of its own, so the room's link gives no way to it. */
export async function openHostSite(address: Address, controls: Controls): Promise<HostSite> {
  const streams = new Set<ServerResponse>();
  let timer: NodeJS.Timeout | undefined;
  const send = (): void => {
    timer = undefined;
    const event = `data: ${JSON.stringify(controls.view())}\n\n`;
    // Nothing queues for a browser that has not taken the last update.
    for (const stream of streams) (stream.writableLength ? update : () => stream.write(event))();
  };
  const update = (): void => void (streams.size && (timer ??= setTimeout(send, UPDATE_MILLISECONDS)));

  const obey = (request: string, query: URLSearchParams): boolean => {
    const number = (key: string): number => parseFloat(query.get(key) ?? '');
    if (request === 'POST /move') return controls.move(query.get('name') ?? '', number('value'));
    if (request === 'POST /free') return controls.free(number('seat'));
    return request === 'POST /admit' && controls.admit(query.get('value') === 'true');
  };
  const site = await openSite(pageOf('room-host'), address, (request, response, query) => {
    if (request === 'GET /events') {
      streams.add(response.writeHead(200, { 'Content-Type': 'text/event-stream' }));
      response.on('close', () => streams.delete(response));
    } else if (obey(request, query)) answer(response, 200, 'Done.');
    else return false;
    update();
    return true;
  });
  return {
    url: site.url,
    update,
    close() {
      clearTimeout(timer);
      for (const stream of streams) stream.end();
      streams.clear();
      return site.close();
    },
  };
}
