import { readTrace } from '@kyfan/trace';
import { History } from './history';
import { buildPage, type Page } from './html';
import { openSite, type Address, type Site } from './site';

type Warn = (message: string) => void;

async function replayPage(path: string, warn: Warn): Promise<Page> {
  const history = new History();
  for await (const record of readTrace(path, warn)) history.add(record);
  return buildPage(history.records());
}

/** A trace's replay as one HTML file, which needs nothing else. */
export async function traceToHtml(path: string, warn: Warn): Promise<string> {
  return (await replayPage(path, warn)).html;
}

export async function viewTrace(path: string, options: Address & { warn: Warn }): Promise<Site> {
  return openSite(await replayPage(path, options.warn), options);
}
