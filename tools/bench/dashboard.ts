import type { Browser } from 'playwright-core';
import { openBrowser, serve } from '../browser';
import { cournot } from './games';
import { medians, type Benchmark } from './harness';
import { runSolve } from './processes';

/** The run starts paused and is let go once the page is drawn, so that the browser watches all of it. */
async function watchedSeconds(browser: Browser, file: string, flags: string[]): Promise<number> {
  const run = await serve('solve', file, ...flags, '--json', '--dashboard', '--pace', 'paused');
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, locale: 'en-US' });
  try {
    await page.goto(run.url);
    await page.locator('#position', { hasText: '1 of 1' }).waitFor();
    await page.selectOption('#speed', 'off');
    await page.click('#play');
    const { seconds } = await run.result();
    await page.locator('#certificate').waitFor();
    return seconds;
  } finally {
    await page.close();
    await run.stop();
  }
}

export const dashboard: Benchmark = async ({ folder, seed, quick }) => {
  // Cheap rounds and as many variables as the page shows: the case in which watching weighs the most.
  const { file } = cournot(folder, seed, 32);
  // This ρ makes the method crawl, so that the solve is long beside the page's first drawing.
  const flags = `--method algorithm1 --rho 20000 --max-rounds ${quick ? 3000 : 150_000}`.split(' ');
  const browser = await openBrowser();
  try {
    const [ours, baseline] = await medians(
      quick ? 1 : 3,
      () => watchedSeconds(browser, file, flags),
      async () => (await runSolve(file, flags)).result.seconds,
    );
    const what = 'a long solve that Chromium watches, unpaced';
    return [{ what, unit: 's', ours, baseline, against: 'no dashboard', target: { atMost: 1.1 } }];
  } finally {
    await browser.close();
  }
};
