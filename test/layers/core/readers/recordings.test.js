import { expect, test } from 'vitest';
import { parseOptions } from '../../../../layers/core/model/options.ts';
import { read } from '../../../../layers/core/readers/media/media.ts';
import { bytes, u16, u32 } from '../../../fixtures/binary.js';
import { converted } from '../../../fixtures/converted.js';
import { savedFile } from '../../../fixtures/folders.js';

test.each([
  ['tone.mp3', 'mp3'],
  ['tone.m4a', 'm4a'],
  ['tone.flac.gz', 'flac'],
  ['tone.opus', 'opus'],
  ['tone.wav.gz', 'wav'],
  ['tone.wma.gz', 'wma'],
  ['clip.mp4', 'mp4'],
  ['clip.mkv', 'matroska'],
  ['clip.avi.gz', 'avi'],
])('%s has its tags in any script, and its duration', async (name, id) => {
  const result = await converted(savedFile(`media/${name}`));
  expect(result).toMatchObject({
    format: { id },
    status: 'ok',
    text: '',
    metadata: { title: 'Übung ⑨', author: 'Хор 李' },
  });
  expect(Math.abs(result.metadata.durationSeconds - 1)).toBeLessThan(0.2);
});

test('a video has its size upright, its codec and its place', async () => {
  expect((await converted(savedFile('media/clip.mp4'))).metadata).toMatchObject({
    width: 16,
    height: 32,
    location: { latitude: expect.closeTo(48.8577, 4), longitude: expect.closeTo(-2.295, 4) },
    custom: { 'video:codec': 'AVC', 'video:frameRate': 2 },
  });
});

test("Sun's format has its duration, whatever its channels and samples", async () => {
  const header = Buffer.from('2e736e64000000180000fa000000000300001f4000000002', 'hex');
  expect((await converted(Buffer.concat([header], 24 + 64_000))).metadata.durationSeconds).toBe(2);
});

test('of a long recording only a little is read', async () => {
  const size = 2 ** 31;
  const header = bytes(
    'RIFF',
    u32(size - 8),
    'WAVEfmt ',
    u32(16),
    u16(1, 2),
    u32(48_000, 192_000),
    u16(4, 16),
    'data',
    u32(size - 44),
  );
  let bytesRead = 0;
  const readRange = async (offset, length) => {
    bytesRead += length;
    return Buffer.concat([header.subarray(offset)], Math.max(0, Math.min(length, size - offset)));
  };
  const { metadata, warnings } = await read({ name: '', size, read: readRange }, parseOptions(), 'wav');
  expect([Math.round(metadata.durationSeconds), warnings.list()]).toEqual([11_185, []]);
  expect(bytesRead).toBeLessThan(size / 10);
});

test('a recording that is cut short says so', async () => {
  expect(await converted(savedFile('media/tone.wav.gz').subarray(0, 3000))).toMatchObject({
    status: 'partial',
    codes: ['damaged-part'],
  });
});
