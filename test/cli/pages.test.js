import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lettersOf } from '../fixtures/drawn.js';
import { projectPath } from '../fixtures/folders.js';
import { pixelsOf } from '../fixtures/images.js';
import { pdf } from '../fixtures/pdf.js';
import { scanned } from '../fixtures/scan.js';
import { bin, workspace } from '../fixtures/workspace.js';

test('images are listed with their pages, and those of an earlier run are removed', async () => {
  const { convert, manifest, path } = workspace({ 'in/a.pdf': await pdf([['One'], ['Two'], ['Three']]) });
  expect(convert('--to', 'images').status).toBe(0);
  expect(convert('--to', 'images', '--pages', '2-', '--image-format', 'JPEG', '--dpi', '36').status).toBe(0);
  expect(manifest('a.pdf')).toMatchObject({
    rendering: { renderer: 'original' },
    files: { images: [2, 3].map((page) => ({ url: `images/${page}.jpg`, mediaType: 'image/jpeg', page })) },
  });
  const { width, hasInk } = await pixelsOf(readFileSync(path('out/a.pdf/images/2.jpg')));
  expect([width, hasInk(30, 40), existsSync(path('out/a.pdf/images/1.png'))]).toEqual([306, true, false]);
});

test('standard output takes one image or a PDF, and refuses several images', async () => {
  const { docmill, path } = workspace({ 'a.pdf': await pdf([['One'], ['Two']]), 'a.txt': 'Some text' });
  const bytesOf = (...args) => spawnSync(process.execPath, [projectPath(bin.docmill), 'convert', ...args]).stdout;
  expect((await pixelsOf(bytesOf(path('a.pdf'), '--to', 'images', '--pages', '2'))).width).toBe(1275);
  expect(await lettersOf(bytesOf(path('a.txt'), '--to', 'pdf'))).toEqual(['Sometext']);
  expect(docmill('convert', 'a.pdf', '--to', 'images')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('2 pages'),
  });
  expect(docmill('convert', 'a.pdf', '--dpi', 'high')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('images.dpi'),
  });
});

test("a scan's text is enriched like any other", async () => {
  const line = 'The falcon will leave the tower before the first snow of the winter.';
  const { convert, manifest, read } = workspace({ 'in/scan.png': (await scanned(await pdf([[line]])))[0] });
  convert('--ocr', 'auto');
  expect([read('out/scan.png/text.txt'), manifest('scan.png').enrichment.language]).toEqual([`${line}\n`, 'en']);
});
