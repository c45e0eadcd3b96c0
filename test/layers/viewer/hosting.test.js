// Where a view opens, how it loads, and the namespace view, in Chromium.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { projectPath, sample } from '../../fixtures/folders.js';
import { pdf } from '../../fixtures/pdf.js';
import { filesBelow } from '../../fixtures/published.js';
import { archive, letter, report, workbook } from '../../fixtures/viewed-files.js';
import { heardIn, useViews } from '../../fixtures/views.js';
import { version } from '../../fixtures/workspace.js';

const LONG = Array.from(
  { length: 20_000 },
  (_, index) => `Line ${index} of a long text, with some more words to fill it.`,
).join('\n\n');
const ODD = 'a b/#1 & 100%?.docx';
const thick = () =>
  pdf(
    Array.from({ length: 40 }, (_, index) => [
      `Leaf ${String.fromCharCode(0x41 + (index % 26)).repeat(1 + index / 26)} of the tree`,
    ]),
  );

const views = useViews(
  [
    {
      'report.pdf': report(),
      'thick.pdf': thick(),
      'long.txt': LONG,
      [ODD]: sample('orchard-report.docx'),
      'notes.zip': archive(),
    },
    { view: { dpi: 48 } },
  ],
  [{ 'single.pdf': report(), 'single.docx': sample('orchard-report.docx') }, { view: { structure: 'single' } }],
  [{ 'streamed.pdf': thick(), 'streamed.xlsx': workbook() }, { view: { structure: 'streamed', dpi: 48 } }],
  [
    { 'custom.docx': letter() },
    {
      view: {
        scriptsBefore: ['../one.js'],
        scriptsAfter: ['../two.js', '../three.js'],
        stylesheets: ['../own.css'],
        assetsUrl: '/assets/',
        fontsUrl: '/assets/fonts',
      },
    },
  ],
);

const LIBRARY = `docmill-viewer/${version}/viewer.js`;
const picturesLoad = (page) =>
  page
    .locator('.dm-stage img')
    .evaluateAll((images) => Promise.all(images.map((image) => image.decode())).then(({ length }) => length));

async function hostPage(options, head = '') {
  const name = `host-${head.length}.html`;
  views.write(
    name,
    `<!DOCTYPE html><link rel="icon" href="data:,">${head}<p id="own">Host</p><div id="a"></div><div id="b"></div><script src="${LIBRARY}"></script>`,
  );
  const page = await views.visit(name, options);
  await page.evaluate(() => {
    for (const box of document.querySelectorAll('div')) box.style.cssText = 'float:left;width:560px;height:500px';
  });
  return page;
}

describe('the files of a view', () => {
  test('a job has the library once, and a small document is one file beside it', () => {
    const copies = filesBelow(views.path('')).filter(([, bytes]) => bytes.includes('webview_statusbar'));
    expect(copies.map(([name]) => name).sort()).toEqual([LIBRARY, 'single.docx/view.html', 'single.pdf/view.html']);
    expect(views.manifest('notes.zip/items/1').files.view).toMatchObject([
      { url: 'view.html', mediaType: 'text/html' },
    ]);
    expect(views.manifest('report.pdf').files.view.map(({ url }) => url)).toEqual([
      'view.html',
      ...[1, 2, 3, 4, 5, 6].map((number) => `view/${number}.png`),
    ]);
  });

  test.each([false, true])('a view with an awkward name opens with its picture (from disk: %s)', async (fromDisk) => {
    expect(await picturesLoad(await views.open(ODD, { fromDisk }))).toBe(1);
  });

  test.each(['single.pdf', 'single.docx'])('%s is one file, which asks for no other', async (name) => {
    expect(readdirSync(views.path(name)).sort()).toEqual(['manifest.json', 'text.txt', 'view.html']);
    views.server.requests.length = 0;
    expect(await picturesLoad(await views.open(name))).toBeGreaterThan(0);
    expect(views.server.requests).toEqual([`/${name}/view.html`]);
  });

  test('custom scripts run before and after the library, which comes with its fonts from the given address', async () => {
    cpSync(views.path(LIBRARY), views.path('assets/viewer.js'));
    cpSync(projectPath('dist/layers/core/fonts/Carlito-Regular.ttf'), views.path('assets/fonts/Carlito-Regular.ttf'));
    for (const name of ['one', 'two', 'three'])
      views.write(`${name}.js`, `(window.ran ??= []).push('${name} ' + typeof OIT);`);
    views.write('own.css', '.dm-viewer { --dm-ground: rgb(1, 2, 3) }');
    const page = await views.open('custom.docx');
    expect(
      await page.evaluate(() => [ran, getComputedStyle(document.querySelector('.dm-viewer')).backgroundColor]),
    ).toEqual([['one undefined', 'two object', 'three object'], 'rgb(1, 2, 3)']);
    expect(
      await page.evaluate(() => document.fonts.load('12px Calibri').then((faces) => faces.map(({ status }) => status))),
    ).toEqual(['loaded']);
    expect(views.server.requests).toContain('/assets/viewer.js');
  });

  test('on the web, a part gives nothing to a page that runs it as a script', async () => {
    const page = await hostPage();
    const { url } = views.manifest('long.txt').files.view[1];
    const taken = await page.evaluate(
      (src) =>
        new Promise((resolve) =>
          document.head.append(
            Object.assign(document.createElement('script'), {
              src,
              onload: ({ target }) => resolve(typeof target.docmill),
            }),
          ),
        ),
      `long.txt/${url}`,
    );
    expect(taken).toBe('undefined');
  });
});

describe('loading on demand', () => {
  test('only the pages near the screen are fetched, and those left behind are let go', async () => {
    views.server.requests.length = 0;
    const page = await views.open('thick.pdf');
    await picturesLoad(page);
    expect(views.server.requests.filter((path) => path.endsWith('.png')).length).toBeLessThan(4);
    for (let index = 0; index < 40; index += 3) await page.evaluate((own) => OIT.pages.moveto(own), index);
    expect(await picturesLoad(page)).toBeLessThan(6);
    expect(await page.locator('[data-page="0"] .dm-paper > *').count()).toBe(0);
  });

  test.each([
    ['large', 1],
    ['micro', 2],
  ])('with the memory model %s, a part that is come back to is fetched %i times', async (memoryModel, times) => {
    const page = await views.open('long.txt');
    await page.evaluate((own) => OIT.document.setOptions({ memoryModel: own }), memoryModel);
    views.server.requests.length = 0;
    for (const line of ['Line 10000 of', 'Line 19999 of', 'Line 15000 of', 'Line 10000 of']) {
      await page.evaluate((range) => OIT.pages.moveto(range), views.rangeOf('long.txt', line));
      await expect.poll(async () => (await page.getByText(line).boundingBox())?.y).toSatisfy((y) => y > 40 && y < 780);
    }
    const [first] = views.server.requests;
    expect(views.server.requests.filter((path) => path === first)).toHaveLength(times);
    expect(await page.locator('.dm-text p').count()).toBeLessThan(700);
  });

  test('from disk too, a search goes through all the parts', async () => {
    const page = await views.open('long.txt', { fromDisk: true });
    await page.getByRole('searchbox').fill('999 of a long');
    await expect
      .poll(() => page.getByRole('search').getByRole('status').textContent(), { timeout: 30_000 })
      .toBe('1 of 20');
  });

  test('a part that is missing is an error that names it', async () => {
    const missing = `/long.txt/${views.manifest('long.txt').files.view.at(-1).url}`;
    views.server.withheld.add(missing);
    const page = await views.open('long.txt', { expected: /404/ });
    await page.evaluate((range) => OIT.pages.moveto(range), views.rangeOf('long.txt', 'Line 19999 of'));
    expect(await page.getByRole('alert').locator('p').textContent()).toMatch(
      new RegExp(`document incomplete.*${missing} could not be loaded.*404`),
    );
    views.server.withheld.clear();
  });
});

describe('a streamed view', () => {
  const withholdLast = (name) =>
    views.server.withheld.add(
      `/${name}/${
        views
          .manifest(name)
          .files.view.filter(({ url }) => url.endsWith('.js'))
          .at(-1).url
      }`,
    );

  test('shows its first pages while the last are missing, and then the place that its link names', async () => {
    withholdLast('streamed.pdf');
    const page = await views.open('streamed.pdf', { expected: /404/, hash: '#page=40' });
    await page.evaluate(() => [record('pages', 'add'), record('document', 'done')]);
    await expect.poll(() => page.evaluate(() => OIT.pages.count())).toBeGreaterThan(20);
    expect(await picturesLoad(page)).toBeGreaterThan(0);
    expect([await page.evaluate(() => OIT.pages.count() < 40), await page.locator('.dm-status').textContent()]).toEqual(
      [true, expect.stringContaining('conversion in progress')],
    );
    views.server.withheld.clear();
    await expect.poll(() => page.evaluate(() => heard.at(-1).event)).toBe('done');
    expect((await heardIn(page)).at(-2)).toMatchObject({ event: 'add', startPage: expect.any(Number) });
    expect(await page.evaluate(() => [OIT.pages.count(), OIT.pages.current()])).toEqual([40, 39]);
  });

  test('says so when the rest does not come in time', async () => {
    withholdLast('streamed.pdf');
    const page = await views.open('streamed.pdf', { expected: /404/ });
    const message = await page.evaluate(
      () =>
        new Promise((resolve) => {
          OIT.document.setOptions({ contentTimeout: 1 });
          OIT.document.addEventListener('error', (event) => [event.preventDefault(), resolve(event.detail.message)]);
        }),
    );
    expect(message).toContain('has not come');
    views.server.withheld.clear();
  });

  test('of a workbook is whole in the end, from disk too', async () => {
    const page = await views.open('streamed.xlsx', { fromDisk: true });
    await page.getByRole('tab', { name: 'Old' }).waitFor();
    await page.keyboard.press('Control+End');
    await page.getByRole('gridcell', { name: 'far corner' }).waitFor();
  });
});

describe('in a host page', () => {
  test.each([false, true])(
    'a view is attached, loaded, sized, unloaded and detached (from disk: %s)',
    async (fromDisk) => {
      const page = await hostPage({ fromDisk });
      await expect(page.evaluate(() => OIT.view.load('report.pdf/view.html'))).rejects.toThrow('attach');
      const sizes = await page.evaluate(async () => {
        record('document', 'load', 'done', 'unload');
        OIT.view.attach(document.getElementById('a'));
        await OIT.view.load('report.pdf/view.html#page=2');
        const { width, height, fitToContainer } = OIT.view;
        return [OIT.pages.current(), width(), height(), width(300), height('50%'), fitToContainer(), width()];
      });
      expect(sizes).toEqual([1, 560, 500, 300, 250, undefined, 560]);
      expect(await picturesLoad(page)).toBeGreaterThan(0);
      await page.evaluate(() => OIT.view.load('notes.zip/view.html'));
      await page.getByRole('treeitem', { name: 'readme.txt' }).click();
      await page.getByText('Read me first.').waitFor();
      await expect.poll(() => page.evaluate(() => heard.length)).toBe(8);
      expect(
        await page.evaluate(() => [
          OIT.view.unload(),
          OIT.pages.count(),
          OIT.view.info(),
          OIT.view.detach(),
          document.getElementById('a').innerHTML,
        ]),
      ).toEqual([undefined, 0, undefined, undefined, '']);
      expect((await heardIn(page)).map(({ event }) => event).join()).toBe(Array(3).fill('load,done,unload').join());
    },
  );

  test('two viewers of docmill/viewer keep apart, under a strict policy and whatever the host’s styles', async () => {
    cpSync(
      projectPath(JSON.parse(readFileSync(projectPath('package.json'))).exports['./viewer'].default),
      views.path('module.js'),
    );
    views.write('host.css', 'p, span, button, .hidden { display: none; color: red } #own { display: block }');
    const page = await hostPage(
      {},
      `<meta http-equiv="Content-Security-Policy" content="default-src 'self'; img-src 'self' data:"><link rel="stylesheet" href="host.css">`,
    );
    // As a string, since vitest would rewrite the import.
    await page.evaluate("import('./module.js').then((module) => void Object.assign(window, module))");
    const states = await page.evaluate(
      async (names) => {
        const viewers = [createViewer(), createViewer()];
        for (const [index, viewer] of viewers.entries()) viewer.view.attach(document.getElementById('ab'[index]));
        await Promise.all(viewers.map((viewer, index) => viewer.view.load(`${names[index]}/view.html`)));
        const [a, b] = viewers;
        a.pages.moveto(2);
        a.local.OK = 'Gut';
        b.highlights.add('background:red', b.document.textRange(0, 4));
        for (const viewer of viewers) viewer.document.select(viewer.document.find('came'), false);
        return viewers.map((viewer) => [
          viewer.pages.current(),
          JSON.parse(viewer.highlights.serialize()).length,
          viewer.local.OK,
          viewer.document.getSelectedText(),
        ]);
      },
      ['report.pdf', ODD.split('/').map(encodeURIComponent).join('/')],
    );
    expect(states).toEqual([
      [2, 0, 'Gut', 'came'],
      [0, 1, 'OK', 'came'],
    ]);
    expect(await page.locator('#b').getByText('The autumn harvest').isVisible()).toBe(true);
    expect(await page.locator('#own').evaluate((own) => getComputedStyle(own).color)).toBe('rgb(255, 0, 0)');
  });

  test('its other files may lie elsewhere', async () => {
    cpSync(views.path('report.pdf/view.html'), views.path('moved.html'));
    const page = await hostPage();
    await page.evaluate(
      () =>
        [
          OIT.view.attach(document.getElementById('a')),
          OIT.document.setOptions({ outputBaseUrl: '/report.pdf' }),
          OIT.view.load('moved.html'),
        ][2],
    );
    expect(await picturesLoad(page)).toBeGreaterThan(0);
  });

  test.each([
    ['nowhere.html', /could not be loaded: the server answered 404/],
    ['host-0.html', /is not a view/],
  ])('%s is an error, whose message a script can keep off the screen', async (url, message) => {
    const page = await hostPage({ expected: /404|Docmill: / });
    const result = await page.evaluate((own) => {
      record('document', 'error', 'showmessage');
      OIT.document.addEventListener('showmessage', (event) => event.preventDefault());
      OIT.view.attach(document.getElementById('a'));
      return OIT.view.load(own);
    }, url);
    expect([result, await page.getByRole('alert').textContent()]).toEqual([false, '']);
    expect((await heardIn(page)).find(({ event }) => event === 'error').message).toMatch(message);
  });

  test('a view that somebody has changed can run nothing there', async () => {
    const html =
      '<p>Safe<img src="x" onerror="window.ran=1"><a href="javascript:window.ran=1">link</a><script>window.ran=1</script><svg onload="window.ran=1"></svg></p>';
    const changed = readFileSync(views.path('notes.zip/items/1/view.html'), 'utf8').replace(
      /"html":".*?[^\\]"/,
      () => `"html":${JSON.stringify(html).replaceAll('<', '\\u003c')}`,
    );
    views.write('changed.html', changed);
    const page = await hostPage({ expected: /404/ });
    await page.evaluate(() => [OIT.view.attach(document.getElementById('a')), OIT.view.load('changed.html')][1]);
    expect(await page.locator('.dm-text p').evaluate((own) => own.innerHTML.replace(/ src="[^"]*"/, ''))).toBe(
      'Safe<img><a>link</a>',
    );
  });
});
