import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { tar, zip, zipByLibrary } from '../../../fixtures/archives.js';
import { converted } from '../../../fixtures/converted.js';
import { savedFile } from '../../../fixtures/folders.js';
import { noise as noiseOf, packed } from '../../../fixtures/seven-zip.js';

const noise = noiseOf(4000);

describe('zip', () => {
  test('files are members, and the listing has every entry', async () => {
    const { contents, text, pages } = await converted(zip({ 'docs/': '', 'docs/é.txt': 'one', 'b.txt': '' }));
    expect(contents).toEqual([
      ['docs/é.txt', 'one'],
      ['b.txt', ''],
    ]);
    expect(text).toBe(
      'Name\tSize\tModified\tRemark\ndocs/\t\t2024-03-01T09:30:00\tfolder\ndocs/é.txt\t3\t2024-03-01T09:30:00\nb.txt\t0\t2024-03-01T09:30:00\n',
    );
    expect(pages).toMatchObject([{ type: 'listing' }]);
  });

  test('names are data: climbing, absolute and repeated ones all come out', async () => {
    const names = ['../up.txt', '/etc/passwd', 'C:\\a.txt', 'same', 'same', 'SAME'];
    const { contents } = await converted(zip(names.map((name, index) => ({ name, content: String(index) }))));
    expect(contents).toEqual(names.map((name, index) => [name, String(index)]));
  });

  test.each([
    ['utf-8', 'résumé.txt'],
    ['shift_jis', '会議のメモ.txt'],
    ['ibm866', 'Договор поставки.txt'],
    ['cp437', 'Müller.txt'],
  ])('an unflagged name in %s is decoded', async (encoding, name) => {
    expect((await converted(zip([{ name: iconv.encode(name, encoding), content: 'a' }]))).members[0].name).toBe(name);
  });

  test('a guess at names is reported, and the option encoding replaces it', async () => {
    const legacy = zip([{ name: iconv.encode('Łódź.txt', 'cp852'), content: 'a' }]);
    expect(await converted(legacy)).toMatchObject({ status: 'ok', codes: ['encoding-guessed'] });
    expect(await converted(legacy, { encoding: 'cp852' })).toMatchObject({ codes: [], contents: [['Łódź.txt', 'a']] });
    expect((await converted(zip([{ name: Buffer.from('Łódź.txt'), content: 'a' }]))).codes).toEqual([]);
  });

  test('Zip64 is read', async () => {
    expect((await converted(zipByLibrary([['a', 'big', { zip64: true }]]))).contents).toEqual([['a', 'big']]);
  });

  test('an imploded member is read', async () => {
    const bits = (value, count) => Array.from({ length: count }, (_, bit) => (value >> bit) & 1);
    // Sixty-four codes of six bits each; a code is its symbol, inverted, from the top bit down.
    const tree = [3, 0xf5, 0xf5, 0xf5, 0xf5].flatMap((byte) => bits(byte, 8));
    const code = (symbol) => bits(~symbol, 6).reverse();
    const literal = (character) => [1, ...bits(character.charCodeAt(0), 8)];
    const stream = [
      ...tree,
      ...tree,
      ...literal('a'),
      ...literal('b'),
      0,
      ...bits(1, 6),
      ...code(0),
      ...code(63),
      ...bits(3, 8),
    ];
    const data = Buffer.alloc(Math.ceil(stream.length / 8));
    for (const [index, bit] of stream.entries()) data[index >> 3] |= bit << (index % 8);
    const content = 'ab'.repeat(35);
    expect(await converted(zip([{ name: 'old', content, method: 6, data }]))).toMatchObject({
      status: 'ok',
      contents: [['old', content]],
    });
  });

  test.each([
    ['AES', {}],
    ['ZipCrypto', { zipCrypto: true }],
  ])('an archive locked with %s needs its password', async (_, options) => {
    const locked = await zipByLibrary([['a', 'secret', { password: 'right one', ...options }]]);
    expect(await converted(locked)).toMatchObject({ status: 'failed', error: { code: 'password-required' } });
    expect((await converted(locked, { passwords: ['wrong'] })).error.code).toBe('wrong-password');
    expect(await converted(locked, { passwords: ['wrong', 'right one'] })).toMatchObject({
      status: 'ok',
      contents: [['a', 'secret']],
    });
  });

  test('a wrong password that passes the one-byte check of ZipCrypto is not taken', async () => {
    const locked = await zipByLibrary([['a', 'secret', { password: 'right', zipCrypto: true, level: 0 }]]);
    const passwords = [...Array.from({ length: 1500 }, (_, index) => `wrong ${index}`), 'right'];
    expect((await converted(locked, { passwords })).contents).toEqual([['a', 'secret']]);
  });

  test('a member that is damaged or packed in an unknown way costs only itself', async () => {
    const entries = [
      { name: 'bad', content: 'a', data: Buffer.from([255, 255]) },
      { name: 'odd', content: 'a', method: 97 },
      { name: 'altered', content: 'abc', crc: 1 },
      { name: 'good', content: 'fine' },
    ];
    const { status, members, contents } = await converted(zip(entries));
    expect([status, members.map(({ error }) => error?.code), contents.at(-1)]).toEqual([
      'partial',
      ['damaged', 'unsupported-format', 'damaged', undefined],
      ['good', 'fine'],
    ]);
  });

  test.each([
    ['stated sizes', { dataDescriptor: false }],
    ['data descriptors', { dataDescriptor: true }],
    ['Zip64 and AES', { zip64: true, password: 'key' }],
  ])('an archive with %s that has lost its directory gives up what is there', async (_, options) => {
    const inner = zip({ x: 'PK\x07\x08' }).toString('latin1');
    const whole = await zipByLibrary([
      ['a', inner, { ...options, level: 0 }],
      ['b', noise, options],
    ]);
    const { status, members, contents } = await converted(whole.subarray(0, 60_000), { passwords: ['key'] });
    expect([status, contents[0], members.length, members[1].error.code]).toEqual([
      'partial',
      ['a', inner],
      2,
      'damaged',
    ]);
    expect(noise.startsWith(contents[1][1])).toBe(true);
  });

  test('one that has not even a whole header has failed', async () => {
    expect(await converted(zip({ a: noise }).subarray(0, 20))).toMatchObject({
      format: { id: 'zip' },
      error: { code: 'damaged' },
    });
  });

  test.each(['Deflate64', 'BZip2', 'LZMA', 'PPMd', 'XZ'])(
    '%s is read, bare and under either cipher',
    async (method) => {
      for (const locking of [[], ['-pkey', '-mem=ZipCrypto'], ['-pkey', '-mem=AES256']]) {
        const text = 'Pears and plums. '.repeat(500);
        const archive = await packed('zip', { a: text, b: `${text}!` }, [`-mm=${method}`, ...locking]);
        expect(await converted(archive, { passwords: ['wrong', 'key'] })).toMatchObject({
          status: 'ok',
          contents: [
            ['a', text],
            ['b', `${text}!`],
          ],
        });
      }
    },
  );

  test('its comment is its description, and what comes before it is passed over', async () => {
    const commented = Buffer.concat([zip({ a: '1' }).subarray(0, -2), Buffer.from('\x05\0Pears')]);
    expect((await converted(commented)).metadata.description).toBe('Pears');
    expect((await converted(Buffer.concat([Buffer.from([1, 0, 2, 0]), zip({ a: '1' })]))).contents).toEqual([
      ['a', '1'],
    ]);
  });

  test('a time that Windows stored has its zone', async () => {
    expect((await converted(packed('zip', { a: '1' }))).text).toContain('2024-03-01T09:30:00Z');
  });

  test('flags are in the listing', async () => {
    const locked = await converted(zipByLibrary([['a', 'x', { password: 'key' }]]));
    const odd = await converted(zip([{ name: 'a', content: 'x', method: 97 }]));
    expect([locked.text, odd.text].map((text) => text.split('\t').at(-1))).toEqual([
      'encrypted, password-required\n',
      'unsupported compression, unsupported-format\n',
    ]);
  });

  test('a long listing is one table in every output', async () => {
    const { markdown, html, text } = await converted(
      zip(Array.from({ length: 1100 }, (_, index) => ({ name: `f${index}`, content: '' }))),
    );
    expect([text.split('\n').length, markdown.split('\n').length, html.split('<table>').length]).toEqual([
      1102, 1103, 2,
    ]);
  });
});

describe('tar', () => {
  test('files are members; folders and links are only listed', async () => {
    const long = `${'folder/'.repeat(40)}é.txt`;
    const entries = [
      { name: 'd/', type: 'directory' },
      { name: long, content: 'one' },
      { name: 'l', type: 'symlink', linkname: '/etc/passwd' },
      { name: 'b', content: noise },
    ];
    const { contents, text } = await converted(tar(entries));
    expect(contents).toEqual([
      [long, 'one'],
      ['b', noise],
    ]);
    expect(text).toContain('l\t\t2024-03-01T09:30:00Z\tlink to /etc/passwd');
  });

  test('an archive that is cut short gives up all that is there', async () => {
    const { status, members } = await converted(
      (
        await tar([
          { name: 'a', content: 'whole' },
          { name: 'b', content: noise },
        ])
      ).subarray(0, 10_000),
    );
    expect([status, members[0].bytes.toString(), members[1].error.code]).toEqual(['partial', 'whole', 'damaged']);
    expect(members[1].bytes.toString()).toBe(noise.slice(0, 10_000 - 3 * 512));
  });
});

describe('tar by other writers', () => {
  test.each(['gnu', 'pax-0.0', 'pax-0.1', 'pax-1.0'])('a sparse file (%s) gets its holes back', async (form) => {
    const holes = Buffer.alloc(500_000);
    for (let plot = 0; plot < 6; plot++) holes.write(`plot ${plot}`, plot * 65_536 + 8192);
    const { members, contents } = await converted(savedFile(`archives/sparse-${form}.tar.gz`));
    expect([members[0].name, holes.equals(members[0].bytes), contents[1]]).toEqual([
      'holes',
      true,
      ['after', 'after\n'],
    ]);
  });

  test('archives that were joined are read to the end, and a damaged header costs only its member', async () => {
    const joined = Buffer.concat([
      await tar([
        { name: 'a', content: '1' },
        { name: 'b', content: '2' },
      ]),
      await tar([{ name: 'c', content: '3' }]),
    ]);
    expect(await converted(joined)).toMatchObject({
      status: 'ok',
      contents: [
        ['a', '1'],
        ['b', '2'],
        ['c', '3'],
      ],
    });
    joined[1024] ^= 1;
    expect(await converted(joined)).toMatchObject({
      status: 'partial',
      contents: [
        ['a', '1'],
        ['c', '3'],
      ],
    });
  });
});

describe('gzip', () => {
  test.each([
    ['logs/app.log.gz', 'app.log'],
    ['backup.TGZ', 'backup.tar'],
    ['', 'content'],
  ])('the member of %j is called %j', async (name, expected) => {
    expect((await converted(gzipSync('a'), { name })).contents).toEqual([[expected, 'a']]);
  });

  test('a stored name wins, and streams that were joined are one member', async () => {
    const plain = gzipSync('one ');
    const named = Buffer.concat([
      plain.subarray(0, 3),
      Buffer.from([8]),
      plain.subarray(4, 10),
      Buffer.from('inner.txt\0'),
      plain.subarray(10),
    ]);
    expect((await converted(Buffer.concat([named, gzipSync('two')]), { name: 'x.gz' })).contents).toEqual([
      ['inner.txt', 'one two'],
    ]);
  });

  test('a file that is cut short gives up its beginning', async () => {
    const { status, members } = await converted(gzipSync(noise).subarray(0, 60_000));
    expect([
      status,
      members[0].error.code,
      members[0].bytes.length > 60_000,
      noise.startsWith(members[0].bytes),
    ]).toEqual(['partial', 'damaged', true, true]);
  });
});

describe('limits', () => {
  test('past the limit on members, those already out are kept', async () => {
    const { error, contents } = await converted(zip({ a: '1', b: '2', c: '3' }), { limits: { members: 2 } });
    expect([error.code, contents.length]).toEqual(['limit-exceeded', 2]);
    expect(error.message).toContain('limits.members');
  });

  test('unpacked bytes are counted as they come, where no size is stated', async () => {
    const { error, members } = await converted(gzipSync(Buffer.alloc(10_000_000)), {
      limits: { unpackedBytes: 100_000 },
    });
    expect([error.code, members]).toEqual(['limit-exceeded', []]);
    expect(error.message).toContain('limits.unpackedBytes');
  });
});
