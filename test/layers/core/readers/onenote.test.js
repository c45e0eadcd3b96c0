import { describe, expect, test } from 'vitest';
import { u32, utf16 } from '../../../fixtures/binary.js';
import { converted } from '../../../fixtures/converted.js';
import { element, parent, revisionStore, sectionOf, syncedPackage, text } from '../../../fixtures/onenote.js';

const LINK = '\ufddfHYPERLINK "https://example.com/"';

const pruning = {
  1: [0x0b, { 7519: { objects: [2] }, 7200: { objects: [4] } }],
  2: [0x0d, { 7348: true, 7199: { objects: [3] } }],
  3: text('Pruning'),
  4: parent(0x0c, 5, 8, 11, 16),
  5: [0x0d, { 7199: { objects: [6] }, 7206: { objects: [7] } }],
  6: text('An early draft'),
  7: [0x12, { 7194: utf16('\x01•') }],
  8: element(9),
  9: [0x0e, { 7202: utf16(`${LINK}Tools`), 7698: u32(LINK.length), 7699: { objects: [10, 10] } }],
  10: [0x4d, { 7700: true }],
  11: element(12),
  12: parent(0x22, 13),
  13: parent(0x23, 14),
  14: parent(0x24, 15),
  15: [0x0e, { 13464: Buffer.from('caf\xe9', 'latin1') }],
  16: [0x35, { 7580: utf16('plan.txt\0'), 7579: { objects: [17] } }],
  17: [0x36, Buffer.from('The plan.')],
};
const page = (words) => [{ 1: parent(0x0b, 2), 2: text(words) }];
const spaces = [sectionOf(3, 2), page('Second page'), [pruning, { 6: text('In winter') }], page('A deleted page')];

describe.each([
  ['on a disk', revisionStore],
  ['from OneDrive', syncedPackage],
])('a section %s', (_, packed) => {
  test('says that its handwriting is not read', async () => {
    const inked = [{ 1: parent(0x0b, 2, 3), 2: text('Typed'), 3: [0x14, {}] }];
    expect(await converted(packed([sectionOf(2), inked]))).toMatchObject({
      text: 'Typed\n',
      codes: ['skipped-content'],
    });
  });

  test('has its pages in order, as they are now, and their attachments', async () => {
    expect(await converted(packed(spaces))).toMatchObject({
      format: { id: 'onenote' },
      status: 'ok',
      metadata: { pageCount: 2 },
      markdown:
        '# Pruning\n\n- In winter\n\n[Tools](https://example.com/)\n\n|  |\n| --- |\n| café |\n\nplan.txt\n\nSecond page\n',
      contents: [['plan.txt', 'The plan.']],
    });
  });

  test('says so where a listed page is missing', async () => {
    expect(await converted(packed([sectionOf(2, 9), page('Kept')]))).toMatchObject({
      status: 'partial',
      text: 'Kept\n',
    });
  });
});
