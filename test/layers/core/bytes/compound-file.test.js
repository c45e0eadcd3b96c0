import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openCompoundFile } from '../../../../layers/core/bytes/compound-file.ts';
import { Warnings } from '../../../../layers/core/model/warnings.ts';
import { seeded } from '../../../fixtures/arbitraries.js';
import { compoundFile } from '../../../fixtures/binary.js';

const content = (length) => Buffer.alloc(length, `${length} bytes, `);

test('streams of any size come back whole, from any storage and in any case', async () => {
  const size = fc.oneof(fc.nat(200), fc.integer({ min: 4000, max: 4200 }), fc.nat(20_000));
  await fc.assert(
    fc.asyncProperty(size, size, async (first, second) => {
      const root = await openCompoundFile(compoundFile({ One: content(first), 'Folder/Two': content(second) }));
      const read = [await root.stream('ONE'), await root.storage('folder').stream('two')];
      expect([read[0].equals(content(first)), read[1].equals(content(second))]).toEqual([true, true]);
    }),
    seeded,
  );
});

test("a file too large for its header's list of sectors is read", async () => {
  const large = content(16_000_000);
  expect((await (await openCompoundFile(compoundFile({ large }))).stream('large')).equals(large)).toBe(true);
});

test('a stream that is cut short gives what there is, with a warning', async () => {
  const warnings = new Warnings();
  const root = await openCompoundFile(compoundFile({ Text: content(20_000) }).subarray(0, 12_000), warnings);
  const read = await root.stream('Text');
  expect([read.length > 5000, read.equals(content(20_000).subarray(0, read.length))]).toEqual([true, true]);
  expect(warnings.list()).toEqual([{ code: 'damaged-part', message: 'The stream "Text" is cut short.' }]);
});
