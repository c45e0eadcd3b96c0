import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../../../../fixtures/arbitraries.js';
import { bytes, compoundFile, streamsOf, u16, u32, zeros } from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { officeFile } from '../../../../fixtures/folders.js';

test.each([
  ['manual.docx', 0.8, 'Boxed once'],
  ['ledger.xlsx', 0.97, '1,234.50'],
  ['talk.pptx', 0.97, 'Harvest'],
  ['manual.odt', 0.9, 'Boxed once'],
  ['manual.fodt', 0.75, 'Wait an hour.'],
  ['ledger.fods', 0.93, '1,234.50'],
  ['manual.rtf', 0.7, 'Wait an hour.'],
])('%s, cut short, gives what is there and says so', async (name, share, phrase) => {
  const file = officeFile(name);
  const result = await converted(file.subarray(0, Math.floor(file.length * share)));
  expect(result).toMatchObject({
    status: 'partial',
    format: { id: name.split('.')[1] },
    text: expect.stringContaining(phrase),
  });
});

test.each(['manual.doc', 'ledger.xls', 'talk.ppt'])('%s with damaged properties keeps its text', async (name) => {
  const summary = bytes(zeros(24), u32(1), zeros(16), u32(9999));
  const result = await converted(compoundFile({ ...streamsOf(officeFile(name)), '\x05SummaryInformation': summary }));
  expect(result).toMatchObject({
    status: 'partial',
    text: (await converted(officeFile(name))).text,
    metadata: { custom: { Approved: true } },
  });
});

test('a DOC with its lists pointing nowhere keeps its text', async () => {
  const streams = streamsOf(officeFile('manual.doc'));
  streams.WordDocument.writeUInt32LE(streams['1Table'].length - 1, 0x9a + 73 * 8);
  expect(await converted(compoundFile(streams))).toMatchObject({
    status: 'partial',
    text: expect.stringContaining('Fill\n\nFold'),
  });
});

test.each([
  ['WordDocument', 'damaged'],
  ['Workbook', 'damaged'],
  ['PowerPoint Document', 'damaged'],
])('a %s stream of a few bytes is damaged', async (stream, code) => {
  expect((await converted(compoundFile({ [stream]: u16(1, 2) }))).error.code).toBe(code);
});

test('PowerPoint 95 is named as not read', async () => {
  const { error } = await converted(compoundFile({ 'PowerPoint Document': 'x', 'PersistentStorage Directory': 'x' }));
  expect(error).toEqual({ code: 'unsupported-format', message: expect.stringContaining('PowerPoint 95') });
});

test.each(['manual.doc', 'manual.rtf', 'ledger.xls', 'talk.ppt', 'manual.fodt'])(
  'no wrong byte in %s breaks a reader down',
  async (name) => {
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 1, 0x39, 0x7f, 0xff)), {
      minLength: 20,
      maxLength: 40,
    });
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const file = officeFile(name);
        for (const [place, byte] of changes) file[place % file.length] = byte;
        expect((await converted(file)).error ?? {}).not.toMatchObject({ code: 'crashed' });
      }),
      { ...seeded, numRuns: seeded.numRuns / 3 },
    );
  },
);
