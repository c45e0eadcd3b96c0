import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ownUnpackers } from '../../../../layers/core/containers/unpackers.ts';
import { knownFormats } from '../../../../layers/core/identify/formats.ts';
import { identifyFormat } from '../../../../layers/core/identify/identify.ts';
import { nameMismatch } from '../../../../layers/core/identify/name-mismatch.ts';
import { formats, identify } from '../../../../layers/core/index.ts';
import { ownReaders } from '../../../../layers/core/readers/readers.ts';
import { seeded } from '../../../fixtures/arbitraries.js';
import { zip } from '../../../fixtures/archives.js';
import { bytes, u8, u32, zeros } from '../../../fixtures/binary.js';
import { converted } from '../../../fixtures/converted.js';
import { savedFile } from '../../../fixtures/folders.js';
import { filesWith } from '../../../fixtures/signs.js';

const idOf = async (content, name = '') => (await identify({ name, bytes: Buffer.from(content) })).id;

test('no row is hidden by another: a file with any one of its signs is of its format', async () => {
  const hidden = [];
  for (const format of knownFormats) {
    for (const file of filesWith(format)) {
      const { id } = await identify(file);
      if (id !== format.id) hidden.push(`${format.id} is taken for ${id}`);
    }
  }
  expect(hidden).toEqual([]);
});

test('600 formats are known by their content alone, and 120 have a reader or an unpacker of their own', () => {
  const byContent = knownFormats.filter((format) => filesWith(format).some(({ name }) => name === ''));
  const read = formats().filter(
    ({ id, reads }) => (ownReaders[id] || ownUnpackers[id]) && ['text', 'members'].includes(reads),
  );
  expect([byContent.length >= 600, read.length >= 120]).toEqual([true, true]);
});

test.each([
  ['stl', bytes('solid, as some programs begin a binary one'.padEnd(80, '\0'), u32(1), zeros(50))],
  ['zlib', deflateSync(Array.from({ length: 300 }, (_, index) => index * index).join())],
  ['aac', bytes('ID3', u8(4, 0, 0, 0, 0, 1, 0), zeros(128), u8(0xff, 0xf1, 0x50, 0x80))],
  ['json-lines', '{"@context": 1}\n{"@context": 2}\n'],
  ['xml', '<farm><name>Hill</name></farm>'],
  ['python', '#!/usr/bin/env python3\nprint(1)'],
])('%s is known by its structure', async (id, content) => {
  expect(await idOf(content)).toBe(id);
});

test('libmagic names what the table does not, and the manifest has its media type', async () => {
  const result = await converted(bytes('\x1c\x04\x1e\xf1', u32(18), zeros(64)));
  expect(result).toMatchObject({
    status: 'unsupported',
    format: { id: 'libmagic:application/x-file', family: 'other', mediaType: 'application/x-file' },
  });
});

test('noise is seldom taken for a format', async () => {
  const noises = fc.sample(fc.uint8Array({ minLength: 600, maxLength: 600 }), {
    ...seeded,
    numRuns: 500,
    unbiased: true,
  });
  const named = [];
  for (const noise of noises) named.push(await idOf(noise));
  expect(named.filter((id) => id !== 'unknown').length).toBeLessThanOrEqual(1);
});

test('of a huge binary file only the head and the tail are read', async () => {
  const size = 2 ** 40;
  const ranges = [];
  const read = async (offset, length) => {
    ranges.push([offset, length]);
    return Buffer.concat([offset > 0 ? bytes('koly', u8(0, 0, 0, 4)) : bytes('BZh91AY&SY\x01\x02\x03')], length);
  };
  expect(await identifyFormat({ name: '', size, read })).toBe('dmg');
  expect(ranges).toEqual([
    [0, 65_536],
    [size - 512, 512],
  ]);
});

test('a format with no reader of its own is read as what it is made of', async () => {
  expect(await converted(zip({ 'AndroidManifest.xml': 'x' }))).toMatchObject({
    format: { id: 'apk' },
    contents: [['AndroidManifest.xml', 'x']],
  });
  expect(await converted('<gpx><wpt><name>Barn</name></wpt></gpx>')).toMatchObject({
    format: { id: 'gpx' },
    text: 'Barn\n',
  });
  expect(await converted('0 HEAD\n1 SOUR x\n')).toMatchObject({ format: { id: 'gedcom' }, text: '0 HEAD\n1 SOUR x\n' });
});

test('a format that may be either is read where it is text, and says so where it is not', async () => {
  expect((await converted('solid a\nfacet normal 0 0 1\n')).text).toBe('solid a\nfacet normal 0 0 1\n');
  expect(await converted(bytes(zeros(80), u32(1), zeros(49), u8(1)))).toMatchObject({
    format: { id: 'stl' },
    status: 'unsupported',
  });
});

test('a name wins over an opening that only resembles another kind of text', async () => {
  expect([await idOf('diff --git a b', 'README.md'), await idOf('diff --git a b')]).toEqual(['markdown', 'diff']);
});

test("a dialect may bear its base's name, and may not bear another's", () => {
  const fitting = [
    ['a.xml', 'gpx'],
    ['a.json', 'gltf'],
    ['a.zip', 'wheel'],
    ['a.svgz', 'gzip'],
    ['a.key', 'pem'],
    ['a.srt', 'text'],
  ];
  expect(fitting.filter(([name, id]) => nameMismatch(name, id))).toEqual([]);
  expect(
    [
      ['a.zip', 'docx'],
      ['a.mp3', 'wav'],
      ['a.xls', 'tsv'],
      ['a.html', 'text'],
    ].every(([name, id]) => nameMismatch(name, id)),
  ).toBe(true);
});

test.each(['squashfs', 'wim', 'fat', 'ext', 'hfs', 'cramfs', 'xar', 'dmg', 'rpm', 'szdd'])(
  'the files in %s are members',
  async (id) => {
    const result = await converted(savedFile(`archives/note.${id}.gz`));
    expect([result.format.id, result.status]).toEqual([id, 'ok']);
    const isNote = ({ name, bytes: content }) => `${content}`.startsWith('hello\n') || /\.(hfs|cpio\.gz)$/.test(name);
    expect(result.members.filter(isNote)).toHaveLength(1);
  },
);
