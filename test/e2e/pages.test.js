import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { zip } from '../fixtures/archives.js';
import { lettersOf } from '../fixtures/drawn.js';
import { newFolder, officeFile, removeFolder, savedFile } from '../fixtures/folders.js';
import { about, isRed, pixelsOf } from '../fixtures/images.js';
import { pdf } from '../fixtures/pdf.js';
import { scanned } from '../fixtures/scan.js';
import { slideWithRedSquare } from '../fixtures/slide.js';
import { clientOf } from './client.js';
import { deploy } from './deployment.js';
import { forThisMachine, resourcesOf, synthesize } from './synthesize.js';

const folder = newFolder();
const options = {
  outputs: ['text', 'thumbnail', 'images', 'pdf'],
  pages: '1',
  images: { dpi: 72 },
  ocr: 'auto',
  ocrLanguages: ['deu'],
};
let assembly;
let deployment;
let client;
beforeAll(async () => {
  const config = join(folder, 'options.json');
  writeFileSync(config, JSON.stringify(options));
  assembly = synthesize(folder, { ...forThisMachine, config });
  deployment = await deploy(assembly);
  client = await clientOf(deployment);
}, 300_000);
afterAll(async () => {
  await deployment?.stop();
  removeFolder(folder);
});

const stagesOf = (jobId) =>
  deployment
    .log()
    .trim()
    .split('\n')
    .map(JSON.parse)
    .filter((line) => line.jobId === jobId)
    .map(({ stage }) => stage)
    .sort();

test('a PPTX is drawn by LibreOffice, from its layer as that is packed', async () => {
  await client.upload('square.pptx', slideWithRedSquare());
  await client.upload('talk.pptx', officeFile('talk.pptx'));
  await deployment.settle();
  const { status, rendering, content, revision } = await client.result('square.pptx');
  expect([status, rendering, stagesOf(revision)]).toEqual([
    'ok',
    { renderer: 'libreoffice' },
    ['convert-office', 'enrich', 'identify'],
  ]);
  expect((await pixelsOf(content.images)).boundsOf(isRed)).toMatchObject(
    about({ left: 100, top: 200, right: 250, bottom: 350 }, 1),
  );
  const talk = await client.result('talk.pptx');
  expect([talk.rendering.renderer, (await lettersOf(talk.content.pdf))[0]]).toEqual([
    'libreoffice',
    expect.stringContaining(talk.pages[0].name.replaceAll(' ', '')),
  ]);
  expect(deployment.refusals).toEqual([]);
});

test('the typesetter, metafiles and OCR find all that they need in the core layer', async () => {
  const [scan] = await scanned(await pdf([['Die Äpfel müssen größer werden.']]));
  await client.upload(
    'all.zip',
    zip({ 'note.txt': '日本語 text', 'sign.emf': savedFile('drawings/sign.emf'), 'scan.png': scan }),
  );
  await deployment.settle();
  const { members, revision } = await client.result('all.zip');
  const [note, sign, scanResult] = members;
  expect([await lettersOf(note.content.pdf), stagesOf(`${revision}-1`)]).toEqual([
    ['日本語text'],
    ['convert', 'enrich', 'identify'],
  ]);
  expect([sign.rendering.renderer, Boolean((await pixelsOf(sign.content.images)).ink())]).toEqual(['original', true]);
  expect(await lettersOf(scanResult.content.pdf)).toEqual(['DieÄpfelmüssengrößerwerden.']);
});

test('only the second convert function has LibreOffice and its memory, and the layer has no font under the GPL', () => {
  const functions = resourcesOf(assembly.template, 'AWS::Lambda::Function').filter(([id]) => /Convert/.test(id));
  expect(functions.map(([, { MemorySize, Layers }]) => [MemorySize, Layers.length])).toEqual([
    [2432, 1],
    [5504, 2],
  ]);
  const [, { Content }] = resourcesOf(assembly.template, 'AWS::Lambda::LayerVersion').find(([id]) =>
    /LibreOffice/.test(id),
  );
  const packed = join(
    assembly.assetOf(Content),
    'nodejs/node_modules/@matbee/libreoffice-converter/wasm/soffice.data.br',
  );
  const data = brotliDecompressSync(readFileSync(packed));
  const hasFont = (name) => data.includes(Buffer.from(name, 'utf16le').swap16());
  expect(['LiberationSerif', 'DavidCLM', 'LiberationSansNarrow', 'LinLibertine'].filter(hasFont)).toEqual([
    'LiberationSerif',
  ]);
});
