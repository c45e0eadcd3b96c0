// The web view: what it costs to make, and how soon Chromium shows it. `node test/bench/view.js` runs this alone.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../fixtures/chromium.js';
import { staticServer } from '../fixtures/static-server.js';
import { converting, printTable } from './measure.js';
import { report } from './report.js';
import { many, orders, workloads } from './workloads.js';

const [TRIES, WINDOW_MILLISECONDS] = [5, 1000];
const browser = await launchChromium();

/** Runs in the page. `shown` settles, with the time since the navigation began, once what is in sight has been painted. */
function watchScreen() {
  const frame = () => new Promise(requestAnimationFrame);
  window.painted = async () => {
    while (!document.querySelector('.dm-stage [data-at]') || document.querySelector('[aria-busy=true]')) await frame();
    await Promise.all([...document.querySelectorAll('.dm-stage img')].map((image) => image.decode()));
    await frame().then(frame);
    return performance.now();
  };
  window.shown = painted();
}

async function inNewWindow(address, measure) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
  const page = await context.newPage();
  await page.addInitScript(watchScreen);
  // Opening the window keeps both cores busy, and is no part of showing a page.
  await setTimeout(WINDOW_MILLISECONDS);
  await page.goto(address);
  return measure(page).finally(() => context.close());
}

async function firstScreen(address) {
  const times = [];
  for (let count = 0; count < TRIES; count++)
    times.push(await inNewWindow(address, (page) => page.evaluate(() => shown)));
  times.sort((a, b) => a - b);
  return `${Math.round(times[TRIES >> 1])} (${Math.round(times.at(-1))})`;
}

/** The time that it takes, and the heap afterwards. */
async function searchAll(page) {
  const milliseconds = await page.evaluate(async () => {
    await new Promise((resolve) =>
      document.querySelector('.dm-status').textContent.includes('progress')
        ? OIT.document.addEventListener('done', resolve)
        : resolve(),
    );
    const started = performance.now();
    await OIT.document.findAll('no such words', () => {}, false);
    return performance.now() - started;
  });
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  return [Math.round(milliseconds), Math.round((await session.send('Runtime.getHeapUsage')).usedSize / 1e6)];
}

async function viewing(input, out, view = {}) {
  writeFileSync(`${out}.json`, JSON.stringify({ outputs: ['view'], view }));
  const [page, started] = [join(out, '0/view.html'), performance.now()];
  let isOver = false;
  const conversion = converting(input, out, ['--config', `${out}.json`]).finally(() => {
    isOver = true;
  });
  while (!existsSync(page) && !isOver) await setTimeout(20);
  const written = ((performance.now() - started) / 1000).toFixed(1);
  const [seconds, megabytes] = await conversion;
  const size = JSON.parse(readFileSync(join(out, '0/manifest.json'))).files.view.reduce(
    (sum, file) => sum + file.size,
    0,
  );
  const server = await staticServer(out);
  const address = `${server.origin}/0/view.html`;
  const shown = [
    await firstScreen(address),
    await firstScreen(pathToFileURL(page).href),
    ...(await inNewWindow(address, searchAll)),
  ];
  server.close();
  return [written, seconds, megabytes, Math.round(size / 1e6), ...shown];
}

const longReport = (folder) => many(folder, 1, () => report(1000));

console.log(`\nChromium ${browser.version()}`);
await printTable(
  [
    'View',
    'Page there, s',
    'Converted, s',
    'Peak MB',
    'Files, MB',
    'First screen, ms',
    'From disk, ms',
    'Search, ms',
    'Heap, MB',
  ],
  [
    ['a PDF of 1,000 pages', longReport],
    ['the same, streamed', longReport, { structure: 'streamed' }],
    ['an XLSX of 100,000 rows', (folder) => many(folder, 1, () => orders(100_000))],
    ['a DOCX of 100,000 paragraphs', workloads['a DOCX of 100,000 paragraphs']],
    ['a zip of 2,000 text files', workloads['a zip of 2,000 text files']],
  ],
  viewing,
);
await browser.close();
