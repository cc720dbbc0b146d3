/** Draws docs/room.png from a real room: npx tsx tools/room-picture.ts */
import { join } from 'node:path';
import { ROOT } from './bench/processes';
import { openBrowser, serve } from './browser';
import { HeadlessPhone, hostView } from './room';

const OTHERS = 13;

async function main(): Promise<void> {
  const host = await serve('host', join(ROOT, 'examples/fish-market.yaml'), '--patience', '30');
  const browser = await openBrowser();
  const others: HeadlessPhone[] = [];
  try {
    const { link } = await hostView(host.url);
    const phone = await browser.newPage({ viewport: { width: 390, height: 800 }, isMobile: true, hasTouch: true });
    await phone.goto(link);
    await phone.fill('input[name=fuel]', '12');
    while (others.length < OTHERS) await others[others.push(new HeadlessPhone(link)) - 1].playing();
    others[5].phone.leave();
    const dashboard = await browser.newPage({ viewport: { width: 1330, height: 820 } });
    await dashboard.goto(host.url);
    await dashboard.getByText(`${OTHERS} of 24 playing`).waitFor();
    await dashboard.waitForTimeout(1000);
    await phone.locator('.curve svg').tap({ position: { x: 290, y: 60 } });

    const [wide, narrow] = await Promise.all(
      [dashboard, phone].map(async (page) => (await page.screenshot()).toString('base64')),
    );
    const both = await browser.newPage({ viewport: { width: 1790, height: 850 } });
    await both.setContent(`<body style="margin: 14px; display: flex; gap: 20px; align-items: center">
      <img src="data:image/png;base64,${wide}" style="border: 1px solid #a7adbb; border-radius: 12px">
      <img src="data:image/png;base64,${narrow}" style="border: 10px solid #171b26; border-radius: 30px">`);
    await both.screenshot({ path: join(ROOT, 'docs/room.png'), omitBackground: true });
  } finally {
    for (const { phone } of others) phone.leave();
    await browser.close();
    await host.stop();
  }
}

void main();
