import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { convert, DocumentError, identify, OptionsError, open } from '../../../../layers/core/index.ts';
import { tar, zip, zipByLibrary } from '../../../fixtures/archives.js';
import { countingSource } from '../../../fixtures/counting-source.js';
import { folderWith, officeFile, sample, savedFile } from '../../../fixtures/folders.js';
import { rar5 } from '../../../fixtures/rar.js';
import { noise } from '../../../fixtures/seven-zip.js';

const archive = zip({ 'docs/': '', 'docs/a.txt': 'A', 'inner.zip': zip({ 'deep.csv': 'x,y' }) });

async function opened(...args) {
  const file = await open(...args);
  onTestFinished(() => file.close());
  return file;
}

describe('inputs', () => {
  const shortReads = {
    size: archive.length,
    read: (offset, length) => archive.subarray(offset, offset + Math.min(length, 7)),
  };

  test.each([
    ['a path', (path) => path],
    ['bytes', () => new Uint8Array(archive)],
    ['a stream', (path) => createReadStream(path, { highWaterMark: 16 })],
    ['a web stream with a name', () => ({ name: 'a.zip', stream: new Blob([archive]).stream() })],
    ['random access that gives a little at a time', () => shortReads],
  ])('%s is opened', async (_, input) => {
    const file = await opened(input(join(folderWith({ 'a.zip': archive }), 'a.zip')));
    expect([file.format.id, file.size, await file.countMembers()]).toEqual(['zip', archive.length, 2]);
  });

  test('a long stream waits on disk until the file is disposed of', async () => {
    const temporary = folderWith();
    vi.stubEnv('TMPDIR', temporary);
    onTestFinished(() => vi.unstubAllEnvs());
    const file = await open(Readable.from(Array(20).fill(Buffer.alloc(2 ** 20, 'pear '))));
    expect([file.size, readdirSync(temporary).length]).toEqual([20 * 2 ** 20, 1]);
    await file[Symbol.asyncDispose]();
    expect(readdirSync(temporary)).toEqual([]);
    await expect(file.members()).rejects.toThrow('closed');
  });

  test("what is no input, and a source's own error, are not blamed on the file", async () => {
    await expect(open(7)).rejects.toThrow(TypeError);
    await expect(open(Readable.from(['text']))).rejects.toThrow('must give bytes');
    const offline = new Error('offline');
    const big = zip({ a: noise(60_000) });
    let isOnline = true;
    const read = (offset, length) => (isOnline ? big.subarray(offset, offset + length) : Promise.reject(offline));
    const file = await opened({ size: big.length, read });
    isOnline = false;
    await expect(file.openMember(1)).rejects.toBe(offline);
    isOnline = true;
    expect((await file.openMember(1)).size).toBe(noise(60_000).length);
  });
});

describe('formats', () => {
  const odd = Buffer.from('\x01\x02\x03 Pears');

  test('the fallback is for what is not recognised', async () => {
    const file = await opened(odd, { fallbackFormat: 'text' });
    expect([file.detectedFormat.id, file.format.id]).toEqual(['unknown', 'text']);
    expect(await file.convert()).toMatchObject({
      text: expect.stringContaining('Pears'),
      warnings: [{ code: 'fallback-format' }],
    });
    expect((await opened(archive, { fallbackFormat: 'text' })).format.id).toBe('zip');
    await expect((await opened(odd)).metadata()).rejects.toMatchObject({ code: 'unsupported-format' });
  });

  test('a forced format holds for that file alone', async () => {
    const file = await opened(sample('orchard-report.docx'), { format: 'zip' });
    expect([file.detectedFormat.id, file.format.id, (await file.openMember(1)).format.id]).toEqual([
      'docx',
      'zip',
      'xml',
    ]);
    expect((await convert(Buffer.from('<p>Hi'), { format: 'text' })).text).toBe('<p>Hi\n');
    await expect(open(odd, { format: 'word' })).rejects.toThrow(OptionsError);
  });

  test('metadata comes without a conversion', async () => {
    expect((await (await opened(sample('orchard-report.pdf'))).metadata()).title).toBe('Orchard report');
  });
});

describe('members', () => {
  test('are listed with their numbers and flags, and entries have the folders too', async () => {
    const file = await opened({ name: 'a.zip', bytes: archive });
    expect((await file.members())[0]).toEqual({
      kind: 'file',
      number: 1,
      address: 'a.zip?item.1',
      name: 'docs/a.txt',
      size: 1,
      modified: '2024-03-01T09:30:00',
      encrypted: false,
      unsupportedCompression: false,
    });
    expect((await file.entries()).map(({ kind }) => kind)).toEqual(['folder', 'file', 'file']);
    await expect(file.openMember(3)).rejects.toThrow(RangeError);
  });

  test("a mail's attachments are members, as in the manifest", async () => {
    const mail = await (await opened(sample('inbox.zip'))).openMember(1);
    const { members } = await convert((await convert(sample('inbox.zip'))).members[0]);
    expect([members.length > 0, (await mail.members()).map(({ name }) => name)]).toEqual([
      true,
      members.map(({ name }) => name),
    ]);
  });

  test('are saved to a path or into a stream, several at once too', async () => {
    const [file, path, stream] = [
      await opened(
        rar5([
          { name: 'a', content: 'A' },
          { name: 'b', content: 'B' },
        ]),
      ),
      join(folderWith(), 'x'),
      new PassThrough(),
    ];
    await Promise.all([file.saveMember(2, path), file.saveMember(1, stream)]);
    expect([readFileSync(path, 'utf8'), await textOf(stream)]).toEqual(['B', 'A']);
  });

  test.each([
    ['zip', (entries) => zip(entries.map((entry) => ({ ...entry, method: 0 })))],
    ['tar', tar],
    ['rar', rar5],
  ])('one of a %s is had without reading the rest', async (_, pack) => {
    const source = countingSource(
      await pack(
        Array.from({ length: 8 }, (__, index) => ({
          name: `f${index}`,
          content: Buffer.alloc(3_000_000, `${index} `),
        })),
      ),
    );
    expect((await (await opened(source)).openMember(6)).name).toBe('f5');
    expect(source.bytesRead).toBeLessThan(0.3 * source.size);
  });

  test('damage is told: by warnings, and by saving what there is and throwing', async () => {
    const file = await opened((await tar([{ name: 'a', content: noise(100) }])).subarray(0, 1000));
    expect([await file.countMembers(), file.warnings[0].code]).toEqual([1, 'damaged-part']);
    expect((await (await file.openMember(1)).convert()).status).toBe('partial');
    const path = join(folderWith(), 'a');
    await expect(file.saveMember(1, path)).rejects.toThrow(DocumentError);
    expect(readFileSync(path).length).toBe(488);
  });

  test('the limits apply', async () => {
    await expect((await opened(archive)).members({ limits: { members: 1 } })).rejects.toMatchObject({
      code: 'limit-exceeded',
    });
    await expect(
      (await opened(gzipSync(Buffer.alloc(1e6)), { limits: { unpackedBytes: 10 } })).openMember(1),
    ).rejects.toThrow('unpackedBytes');
    const inner = await (await opened(archive, { limits: { depth: 1 } })).openMember(2);
    await expect(inner.openMember(1)).rejects.toThrow('limits.depth');
  });
});

describe('addresses', () => {
  test('reach a member at any depth, in either spelling', async () => {
    const path = join(folderWith({ 'a.zip': archive }), 'a.zip');
    const deep = await opened(`${path}?item.2?item.1`);
    expect([deep.name, deep.address]).toEqual(['deep.csv', `${path}?item.2?item.1`]);
    expect([(await identify(`${path}?item.2.1`)).id, (await convert(`${path}?item.1`)).text]).toEqual(['csv', 'A\n']);
  });

  test('a file of that very name comes first', async () => {
    const folder = folderWith({ 'a.zip': archive, 'a.zip?item.1': zip({ own: 'mine' }) });
    expect((await convert(join(folder, 'a.zip?item.1?item.1'))).text).toBe('mine\n');
  });
});

describe('options', () => {
  test('those of a call go on top of the defaults, for that call alone, and members inherit the defaults', async () => {
    const locked = await zipByLibrary([['a', 'A', { password: 'key' }]]);
    const file = await opened(locked, { outputs: ['html'], limits: { members: 5 } });
    expect(
      Object.keys(await file.convert({ outputs: ['json'] })).filter((key) => ['html', 'json'].includes(key)),
    ).toEqual(['json']);
    expect((await (await file.openMember(1, { passwords: ['key'], limits: { depth: 3 } })).convert()).html).toContain(
      'A',
    );
    await expect(file.openMember(1)).rejects.toMatchObject({ code: 'password-required' });
  });

  test.each([{ outputs: ['pdf2'] }, { onProgress: 1 }, { signal: {} }, { pasword: 'x' }])(
    '%j is refused',
    async (options) => {
      await expect(open(archive, options)).rejects.toThrow(OptionsError);
      await expect((await opened(archive)).convert(options)).rejects.toThrow(OptionsError);
    },
  );
});

describe('the password callback', () => {
  const SESAME = 'open sésame';
  const asking = (answers) => {
    const requests = [];
    return { requests, askPassword: async (request) => answers[requests.push(request) - 1] };
  };

  test.each([
    ['locked.pdf', () => savedFile('locked.pdf')],
    ...['locked.docx', 'locked.doc', 'locked.xls', 'locked.odt'].map((name) => [name, () => officeFile(name)]),
    ['locked.rar', () => rar5([{ name: 'a', content: 'A' }], { password: SESAME, locksHeaders: true })],
  ])('is told the attempt for %s, and is not asked twice', async (name, bytes) => {
    const { requests, askPassword } = asking(['wrong', SESAME]);
    const file = await opened({ name, bytes: bytes() }, { askPassword, outputs: ['text'] });
    expect([(await file.convert()).status, (await file.convert()).status]).toEqual(['ok', 'ok']);
    expect(requests).toMatchObject([1, 2].map((attempt) => ({ name, attempt, format: file.format })));
  });

  test('is asked for each member that needs another, and may give up', async () => {
    const locked = await zipByLibrary([
      ['a', 'A', { password: 'one' }],
      ['b', 'B', { password: 'one' }],
      ['c', 'C', { password: 'two' }],
    ]);
    const { requests, askPassword } = asking(['one', 'no', undefined]);
    const { members } = await convert(locked, { askPassword });
    expect(requests.map(({ name, attempt }) => `${name}${attempt}`)).toEqual(['a1', 'c1', 'c2']);
    expect(members.map(({ bytes, error }) => error?.code ?? String(bytes))).toEqual(['A', 'B', 'wrong-password']);
  });
});

describe('progress and abort', () => {
  const long = Buffer.from(noise(20_000).replaceAll('\n', '\n\n'));

  test('progress only grows, and ends at the totals', async () => {
    const seen = [];
    const { text } = await convert(long, { outputs: ['text'], onProgress: (progress) => seen.push(progress) });
    const written = seen.map(({ bytesWritten }) => bytesWritten);
    expect([seen.at(-1).sections > 3, written.at(-1), written]).toEqual([
      true,
      text.length,
      written.toSorted((a, b) => a - b),
    ]);
  });

  test.each([
    ['a text', () => long, 'sections'],
    ['a PDF', () => sample('orchard-report.pdf'), 'sections'],
    ['an archive', () => rar5(['a', 'b', 'c'].map((name) => ({ name, content: name }))), 'members'],
  ])('an abort stops %s with its reason', async (_, bytes, counted) => {
    const [controller, reason] = [new AbortController(), new Error('enough')];
    let last = 0;
    const onProgress = (progress) => {
      last = progress[counted];
      if (last === 1) controller.abort(reason);
    };
    await expect(convert(bytes(), { signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(last).toBe(1);
  });

  test('an abort does not wait for a stream that has stalled, and leaves an open file usable', async () => {
    await expect(open(new PassThrough(), { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    const [file, controller] = [await opened(archive), new AbortController()];
    await expect(
      file.members({ signal: controller.signal, onProgress: () => controller.abort() }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    expect(await file.countMembers()).toBe(2);
  });
});
