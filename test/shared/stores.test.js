import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CreateBucketCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { concatenate } from '../../layers/core/bytes/source.ts';
import { S3Store, s3Version } from '../../shared/aws/s3-store.ts';
import { FileStore } from '../../shared/local/file-store.ts';
import { startServer } from '../e2e/server.js';
import { folderWith } from '../fixtures/folders.js';

let server;
let buckets = 0;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.stop());

async function s3Store() {
  const Bucket = `bucket-${++buckets}`;
  await server.s3.send(new CreateBucketCommand({ Bucket }));
  return new S3Store(server.s3, Bucket);
}

describe.each([
  ['folder', async () => FileStore.inFolder(folderWith())],
  ['S3', s3Store],
])('the %s store', (_, newStore) => {
  test.each([0, 100, 9 * 2 ** 20])('a file of %i bytes comes back whole', async (size) => {
    const store = await newStore();
    const bytes = Buffer.alloc(size, 'abcdefg');
    const path = join(folderWith(), 'file');
    writeFileSync(path, bytes);
    await store.putFile('a b/é+%.bin', path, 'application/octet-stream');
    expect((await concatenate(store.stream({ key: 'a b/é+%.bin' }))).equals(bytes)).toBe(true);
  });

  test('a range is cut at the end of the object', async () => {
    const store = await newStore();
    await store.putJson('a', '0123456789');
    expect(Buffer.from(await store.read({ key: 'a' }, 7, 100)).toString()).toBe('789');
  });

  test('a missing object is unavailable, and missing JSON is nothing', async () => {
    const store = await newStore();
    for (const reading of [
      () => store.fields({ key: 'a' }),
      () => store.read({ key: 'a' }, 0, 1),
      () => concatenate(store.stream({ key: 'a' })),
    ]) {
      await expect(reading()).rejects.toMatchObject({ name: 'ObjectUnavailable' });
    }
    expect(await store.getJson('a')).toBeUndefined();
  });

  test('of conditional writes that race, exactly one wins', async () => {
    const store = await newStore();
    const race = async (round, tag) =>
      (await Promise.all([1, 2, 3].map((writer) => store.putJsonIf('a', `[${round},${writer}]`, tag)))).filter(Boolean);
    expect(await race(1, undefined)).toHaveLength(1);
    const { tag } = await store.getJson('a');
    expect(await race(2, tag)).toHaveLength(1);
    expect(await race(3, tag)).toHaveLength(0);
  });
});

test('no key leads out of a folder', () => {
  expect(() => FileStore.inFolder(folderWith()).pathOf('a/../../b')).toThrow('leads out');
});

test('an object that was overwritten is not read in place of the one announced', async () => {
  const store = await s3Store();
  const put = (Body) => server.s3.send(new PutObjectCommand({ Bucket: store.location, Key: 'a', Body }));
  const object = { key: 'a', version: s3Version({ eTag: (await put('first')).ETag }) };
  expect((await concatenate(store.stream(object))).toString()).toBe('first');
  await put('second');
  await expect(concatenate(store.stream(object))).rejects.toMatchObject({ name: 'ObjectReplaced' });
});

test('a missing bucket is a fault, not a missing object', async () => {
  await expect(new S3Store(server.s3, 'no-such-bucket').getJson('a')).rejects.toMatchObject({ name: 'NoSuchBucket' });
});
