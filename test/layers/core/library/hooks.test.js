import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { convert } from '../../../../layers/core/index.ts';
import { folderWith, sample } from '../../../fixtures/folders.js';
import { filePart, mail, multipart, textPart } from '../../../fixtures/mail.js';

const REPORT = sample('orchard-report.docx');
const PICTURE = sample('harvest.png');
const outputs = ['text', 'markdown'];

test('with a folder, outputs are written and not returned, and each is reported once it is whole', async () => {
  const [folder, reported] = [folderWith(), []];
  const onOutput = (file) =>
    reported.push([file.name, createHash('sha256').update(readFileSync(file.path)).digest('hex') === file.sha256]);
  const result = await convert(REPORT, { outputs, folder, onOutput });
  expect(reported).toEqual([
    ['pictures/1.png', true],
    ['text.txt', true],
    ['document.md', true],
  ]);
  expect([result.markdown, result.resources, result.files.map(({ output }) => output)]).toEqual([
    undefined,
    [],
    ['picture', ...outputs],
  ]);
});

test('a hook names each file, and the others refer to it by that name', async () => {
  const folder = folderWith();
  const placeOutput = async ({ output }) =>
    ({ picture: { path: 'my art/#1.png' }, markdown: { path: 'report.md' } })[output];
  await convert(REPORT, { outputs, folder, placeOutput });
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['my art', 'my art/#1.png', 'report.md', 'text.txt']);
  expect(readFileSync(join(folder, 'report.md'), 'utf8')).toContain('(my%20art/%231.png)');
});

test('a hook sends a file into a stream, and gives its URL', async () => {
  const stream = new PassThrough();
  const received = buffer(stream);
  const placeOutput = ({ output }) =>
    output === 'picture' ? { stream, url: 'https://cdn.example.com/a?b="c' } : undefined;
  const { html, resources } = await convert(REPORT, { outputs: ['html'], placeOutput });
  expect([
    html.includes('src="https://cdn.example.com/a?b=&quot;c"'),
    resources,
    PICTURE.equals(await received),
  ]).toEqual([true, [], true]);
});

test("a hook's error, or its stream's, is thrown as it is", async () => {
  const full = new Error('the disk is full');
  const failing = () => ({ stream: new Writable({ write: (_, __, done) => done(full) }) });
  for (const options of [
    { placeOutput: () => Promise.reject(full) },
    { onOutput: () => Promise.reject(full) },
    { placeOutput: failing },
  ])
    await expect(convert(REPORT, { outputs, ...options })).rejects.toBe(full);
});

test('a picture that failed gets a stand-in, and its warning stays', async () => {
  const html = textPart(
    '<img src="cid:gone" alt="Gone" width="40"><img src="cid:odd" alt="Odd"><img src="http://example.com/a.png" alt="Far">',
    'text/html',
  );
  const message = mail(multipart('related', html, filePart('', 'no picture', { disposition: 'inline', id: 'odd' })));
  const asked = [];
  const replacePicture = (picture) => asked.push(picture) && PICTURE;
  const { markdown, resources, warnings } = await convert(message, { outputs, replacePicture });
  expect(asked).toEqual([
    { reason: 'missing', description: 'Gone', width: 30 },
    { reason: 'unsupported', description: 'Odd' },
  ]);
  expect([
    markdown.includes('![Gone](pictures/1.png)![Odd](pictures/1.png)'),
    resources.length,
    warnings[0].code,
  ]).toEqual([true, 1, 'missing-picture']);
});

test('a picture whose bytes are damaged gets one too', async () => {
  const broken = Buffer.from(REPORT);
  broken.fill(0xff, broken.indexOf('media/') + 40, broken.indexOf('media/') + 400);
  const reasons = [];
  const { resources } = await convert(broken, {
    outputs,
    replacePicture: ({ reason }) => reasons.push(reason) && PICTURE,
  });
  expect([reasons, resources.length]).toEqual([['damaged'], 1]);
});

test('after an abort nothing is left that looks whole', async () => {
  const [folder, stream, controller] = [folderWith(), new PassThrough().resume(), new AbortController()];
  const placeOutput = ({ output }) => (output === 'text' ? { stream } : undefined);
  const onProgress = ({ sections }) => sections === 1 && controller.abort();
  const options = { outputs, folder, placeOutput, onProgress, signal: controller.signal };
  await expect(convert(Buffer.from('Pears\n\n'.repeat(50_000)), options)).rejects.toThrow('aborted');
  expect([readdirSync(folder), stream.destroyed, stream.writableEnded]).toEqual([[], true, false]);
});
