// docmill serve: its watcher, its two servers, and its console in Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { DropFolder } from '../../cli/serve/drop-folder.ts';
import { useBrowser } from '../fixtures/browser.js';
import { folderWith, newFolder, projectPath, removeFolder, sample } from '../fixtures/folders.js';
import { bin, workspace } from '../fixtures/workspace.js';

describe('the drop folder', () => {
  function watched(files) {
    const folder = folderWith(files);
    const told = [];
    let time = 0;
    const list = async () => readdirSync(folder).map((key) => ({ key, path: join(folder, key) }));
    const drop = new DropFolder(
      list,
      { ready: ({ key }) => told.push(`${key} ready`), tell: ({ key, state }) => told.push(`${key} ${state}`) },
      () => time,
    );
    const after = async (milliseconds) => {
      time += milliseconds;
      await drop.scan();
      return told.splice(0);
    };
    return { path: (name) => join(folder, name), after };
  }

  test('a file is taken once it has stopped changing, and again when it has changed', async () => {
    const { path, after } = watched({ 'a.txt': 'One' });
    expect([await after(0), await after(1000)]).toEqual([['a.txt arriving'], []]);
    writeFileSync(path('a.txt'), 'One, two');
    expect([await after(1000), await after(1000), await after(1000), await after(9000)]).toEqual([
      ['a.txt arriving'],
      [],
      ['a.txt ready'],
      [],
    ]);
    writeFileSync(path('a.txt'), 'One, two, three');
    expect([await after(0), await after(2000)]).toEqual([['a.txt arriving'], ['a.txt ready']]);
    rmSync(path('a.txt'));
    expect(await after(0)).toEqual(['a.txt gone']);
  });

  test.runIf(process.platform === 'linux')('one whose writer has only paused is waited for', async () => {
    const { path, after } = watched();
    const file = openSync(path('a.txt'), 'w');
    writeSync(file, 'Half');
    expect([await after(0), await after(60_000)]).toEqual([['a.txt arriving'], []]);
    closeSync(file);
    expect(await after(0)).toEqual(['a.txt ready']);
  });

  test('one with the name of an unfinished file is skipped, and says so', async () => {
    const { after } = watched({ 'a.pdf.crdownload': 'x', '~$a.docx': 'x', '.hidden': 'x', '.docmill-upload-1': 'x' });
    expect([(await after(0)).sort(), await after(9000)]).toEqual([
      ['.hidden skipped', 'a.pdf.crdownload skipped', '~$a.docx skipped'],
      [],
    ]);
  });
});

test('a wrong call is refused before anything is served', () => {
  const { docmill } = workspace({ 'a.txt': 'A' });
  for (const [args, message] of [
    [['out/in', '--out', 'out'], 'must lie outside'],
    [['a.txt'], 'must be a folder'],
    [['--port', '70000'], 'from 0 to 65535'],
    [['a', 'b'], 'one folder'],
  ])
    expect(docmill('serve', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

describe('while it runs', () => {
  const newTab = useBrowser();
  let [folder, server, origin, documents] = [];
  const path = (name) => join(folder, name);

  /** Not fetch, which would mend the path and keep the Host for itself. */
  function ask(base, address, { body, ...options } = {}) {
    return new Promise((resolve, reject) => {
      const sent = request(base, { path: address, ...options }, async (response) =>
        resolve({
          status: response.statusCode,
          headers: response.headers,
          text: Buffer.concat(await response.toArray()).toString(),
        }),
      );
      for (const chunk of [body ?? []].flat()) sent.write(chunk);
      sent.on('error', reject).end();
    });
  }
  const put = (name, body, headers) =>
    ask(origin, `/api/upload?${new URLSearchParams({ name })}`, { method: 'PUT', body, headers });
  const converted = (key) => vi.waitUntil(() => existsSync(path(`out/${key}/manifest.json`)), { timeout: 60_000 });

  beforeAll(async () => {
    folder = newFolder();
    mkdirSync(path('drop'));
    writeFileSync(path('drop/first.txt'), 'There from the start. Write to pears@example.com today.');
    writeFileSync(path('secret.txt'), 'Not an output');
    const args = [
      'serve',
      'drop',
      '--out',
      'out',
      '--port',
      '0',
      '--max-upload',
      '1',
      '--to',
      'text,markdown,html,view',
      '--originals',
    ];
    server = spawn(process.execPath, [projectPath(bin.docmill), ...args], {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    origin = new URL(String(await once(server.stdout, 'data'))).origin;
    documents = `http://127.0.0.1:${JSON.parse((await ask(origin, '/api/setup')).text).documentsPort}`;
    await converted('first.txt');
  });
  afterAll(async () => {
    server.kill();
    await once(server, 'exit');
    removeFolder(folder);
  });

  test('it serves the output folder, and nothing outside it', async () => {
    symlinkSync(path('secret.txt'), path('out/link.txt'));
    expect(await ask(documents, '/first.txt/text.txt')).toMatchObject({
      status: 200,
      text: expect.stringContaining('There from'),
      headers: { 'x-content-type-options': 'nosniff' },
    });
    for (const address of [
      '/../secret.txt',
      '/%2e%2e/secret.txt',
      '/..%2fsecret.txt',
      '/..%5csecret.txt',
      '/link.txt',
      '/first.txt',
      '/',
      `/${path('secret.txt')}`,
      '/a%00b',
    ])
      expect((await ask(documents, address)).status, address).toBe(404);
    expect([
      (await ask(documents, '/%ff')).status,
      (await ask(documents, '/first.txt/text.txt', { method: 'DELETE' })).status,
    ]).toEqual([400, 405]);
    for (const address of [
      '/api/manifest?path=../secret.txt',
      '/api/manifest?path=first.txt/text.txt',
      '/first.txt/text.txt',
    ])
      expect((await ask(origin, address)).status, address).toBe(404);
  });

  test('it refuses a foreign Host and a foreign Origin', async () => {
    for (const [base, address] of [
      [origin, '/'],
      [origin, '/api/setup'],
      [documents, '/first.txt/text.txt'],
    ]) {
      const { port } = new URL(base);
      const statuses = [];
      for (const headers of [
        { Host: `localhost:${port}` },
        { Origin: base },
        { Host: `example.com:${port}` },
        { Host: `127.0.0.1.example.com:${port}` },
        { Origin: 'https://example.com' },
        { Origin: 'null' },
      ])
        statuses.push((await ask(base, address, { headers })).status);
      expect(statuses, address).toEqual([200, 200, 403, 403, 403, 403]);
    }
  });

  test('an upload that is too large, or whose name would lead elsewhere, leaves nothing', async () => {
    const large = Buffer.alloc(600_000);
    expect(await put('a.bin', [large, large], { 'Content-Length': 1_200_000 })).toMatchObject({
      status: 413,
      text: expect.stringContaining('--max-upload'),
    });
    expect((await put('a.bin', [large, large])).status, 'with no stated length').toBe(413);
    for (const name of ['', '../a.txt', '/a.txt', 'a/../../b', 'a\0b', 'x'.repeat(300)])
      expect((await put(name, 'A')).status, name).toBe(400);
    expect(readdirSync(path('drop'))).toEqual(['first.txt']);
  });

  test('an upload replaces no file, and follows no link', async () => {
    mkdirSync(path('elsewhere'));
    symlinkSync(path('elsewhere'), path('drop/linked'));
    const keys = [];
    for (const name of ['first.txt', 'first.txt/inner.txt', 'linked/a.txt'])
      keys.push(JSON.parse((await put(name, 'Another')).text).key);
    expect(keys).toEqual(['first (2).txt', 'first (3).txt/inner.txt', 'linked (2)/a.txt']);
    await converted(keys[1]);
    expect([readFileSync(path('drop/first.txt'), 'utf8'), readdirSync(path('elsewhere'))]).toEqual([
      expect.stringContaining('There from'),
      [],
    ]);
  });

  test('a document’s page cannot reach the API', async () => {
    const page = await newTab({ expected: /CORS|ERR_FAILED|403|ERR_BLOCKED/ });
    await page.goto(`${documents}/first.txt/view.html`);
    const answers = await page.evaluate((api) => {
      const attempts = [
        fetch(`${api}/setup`),
        fetch(`${api}/upload?name=planted.txt`, { method: 'PUT', body: 'x' }),
        fetch(`${api}/files`, { mode: 'no-cors' }),
      ];
      return Promise.allSettled(attempts).then((all) => all.map(({ status }) => status));
    }, `${origin}/api`);
    expect([answers, existsSync(path('drop/planted.txt'))]).toEqual([Array(3).fill('rejected'), false]);
    expect((await ask(origin, '/api/setup', { headers: { 'Sec-Fetch-Site': 'same-site' } })).status).toBe(403);
    expect((await ask(documents, '/first.txt/document.html')).headers['content-security-policy']).toMatch(
      /sandbox(?!.*allow-scripts)/,
    );
  });

  test('a file that is dragged in is converted, and its tree, views and outputs can be browsed', async () => {
    const page = await newTab();
    await page.goto(origin);
    await page.getByText('Drag files').waitFor();
    await page.evaluate(
      (bytes) => {
        window.states = new Set();
        new MutationObserver(() => states.add(document.querySelector('.tree li progress') ? 'converting' : '')).observe(
          document.body,
          { subtree: true, childList: true },
        );
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], '<b>in #1.zip'));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      },
      [...sample('inbox.zip')],
    );
    const view = page.frameLocator('iframe');
    await view.getByRole('treeitem', { name: 'report.eml' }).waitFor();
    expect([
      await page.getByRole('heading', { level: 2 }).textContent(),
      await page.evaluate(() => states.has('converting')),
    ]).toEqual(['<b>in #1.zip', true]);

    await page.getByRole('button', { name: 'Files in mail/report.eml' }).click();
    await page.getByRole('link', { name: 'orchard-report.docx' }).click();
    await view.getByText('The autumn harvest').waitFor();
    await page.getByRole('tab', { name: 'Metadata' }).click();
    expect(await page.getByRole('row', { name: 'title' }).textContent()).toBe('titleOrchard report');
    await page.getByRole('tab', { name: 'Outputs' }).click();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'Download document.md' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('# Orchard report');
  });

  test('an entity leads to its place in the view', async () => {
    const page = await newTab();
    await page.goto(`${origin}/#first.txt`);
    await page.getByRole('tab', { name: 'Entities (1)' }).click();
    await page.getByRole('button', { name: 'pears@example.com' }).click();
    await page.frameLocator('iframe').locator('.dm-selected').waitFor();
    expect(await page.frames()[1].evaluate(() => OIT.document.getSelectedText())).toBe('pears@example.com');
  });

  test('it says what went wrong with a file that is chosen, copied in, or too large', async () => {
    const page = await newTab();
    await page.goto(origin);
    const files = [
      { name: 'empty.txt', buffer: Buffer.alloc(0) },
      { name: 'huge.bin', buffer: Buffer.alloc(1_100_000) },
    ];
    await page.locator('input[type=file]').setInputFiles(files.map((file) => ({ ...file, mimeType: 'text/plain' })));
    await page.getByText('The file is empty').waitFor();
    await page.getByText('huge.bin: It is larger than 1 MB').waitFor();
    writeFileSync(path('drop/misnamed.pdf'), sample('orchard-report.docx'));
    await page.getByRole('link', { name: 'misnamed.pdf' }).click();
    await page.getByRole('tab', { name: /Warnings \(/ }).click();
    await page.getByRole('row', { name: 'name-mismatch' }).waitFor();
  });
});
