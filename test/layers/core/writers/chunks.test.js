import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../../../fixtures/arbitraries.js';
import { converted } from '../../../fixtures/converted.js';
import { chunksOf } from '../../../fixtures/exported.js';
import { sample } from '../../../fixtures/folders.js';
import { paragraph, table, writtenFiles } from '../../../fixtures/written.js';

const heading = (level, text) => ({ type: 'heading', level, runs: [{ text }] });

async function chunked(chunks, ...sections) {
  const pieces = sections.map((blocks) => (Array.isArray(blocks) ? { type: 'body', blocks } : blocks));
  return chunksOf((await writtenFiles(pieces, { outputs: ['chunks'], chunks })).bytes['chunks.jsonl']);
}

const textsOf = async (...given) => (await chunked(...given)).map(({ text }) => text);

test('a heading starts a chunk, stays with its text, and is in the path of those under it', async () => {
  const blocks = [
    paragraph('Preface'),
    heading(1, 'Fruit'),
    heading(2, 'Apples'),
    paragraph('Red.'),
    heading(2, 'Pears'),
  ];
  expect(await chunked({}, [...blocks, paragraph('Green.'), heading(1, 'Nuts'), paragraph('Hard.')])).toMatchObject([
    { text: 'Preface', headings: [] },
    { text: 'Fruit\n\nApples\n\nRed.', headings: ['Fruit', 'Apples'] },
    { text: 'Pears\n\nGreen.', headings: ['Fruit', 'Pears'] },
    { text: 'Nuts\n\nHard.', headings: ['Nuts'] },
  ]);
});

test('paragraphs stay whole where they fit, and a long one is cut between sentences, which overlap', async () => {
  const long = 'The first tree is old. The second is young. The third one fell. The fourth is gone.';
  expect(
    await textsOf({ size: 50, overlap: 0 }, [paragraph('One short line.'), paragraph('x '.repeat(20).trim())]),
  ).toHaveLength(2);
  expect(await textsOf({ size: 50, overlap: 22 }, [paragraph(long)])).toEqual([
    'The first tree is old. The second is young.',
    'The second is young. The third one fell.',
    'The third one fell. The fourth is gone.',
  ]);
});

test('a table is cut between rows, and its header is repeated, also in later pieces', async () => {
  const { rows } = table(['Fruit', 'Crates'], ['Apples', '12'], ['Pears', '7'], ['', '3'], ['Plums', '40']);
  const pieces = [
    { type: 'sheet', blocks: [{ type: 'table', rows: rows.slice(0, 3) }] },
    { type: 'sheet', continues: true, blocks: [{ type: 'table', continues: true, rows: rows.slice(3) }] },
  ];
  expect(await chunked({ size: 22, overlap: 0 }, ...pieces)).toMatchObject([
    { text: 'Fruit\tCrates\nApples\t12', start: 0 },
    { text: 'Fruit\tCrates\nPears\t7', start: 23, header: { start: 0, end: 12 } },
    { text: 'Fruit\tCrates\n\t3' },
    { text: 'Fruit\tCrates\nPlums\t40' },
  ]);
});

test('a row that is longer than a chunk stays whole, but a cell that only frames an article does not', async () => {
  const long = 'word '.repeat(12).trim();
  expect(await textsOf({ size: 30 }, [table(['1', '2'], ['3', long], ['5', '6'])])).toEqual([
    '1\t2',
    `3\t${long}`,
    '5\t6',
  ]);
  const frame = {
    type: 'table',
    rows: [{ cells: [{ row: 0, column: 0, blocks: [paragraph(long), paragraph(long)] }] }],
  };
  expect(Math.max(...(await textsOf({ size: 30 }, [frame])).map(({ length }) => length))).toBeLessThanOrEqual(30);
});

test('running text never passes the size, nor is a character cut in two', async () => {
  const text = fc.array(fc.constantFrom('word ', 'Stop. ', '😀😀😀😀😀😀', '日本語。', '\n', 'x'.repeat(45)), {
    maxLength: 30,
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.boolean(), text), { maxLength: 4 }),
      fc.integer({ min: 20, max: 90 }),
      async (texts, size) => {
        const blocks = texts.map(([isHeading, parts]) =>
          isHeading ? heading(1, parts.join('')) : paragraph(parts.join('')),
        );
        for (const chunk of await textsOf({ size, overlap: size >> 1 }, blocks))
          expect([chunk.length <= size, chunk.isWellFormed()]).toEqual([true, true]);
      },
    ),
    seeded,
  );
});

test('slides are apart, and a word that goes on over a page is whole', async () => {
  const slide = (text) => ({ type: 'slide', blocks: [paragraph(text)] });
  expect(await chunked({}, slide('One'), slide('Two'))).toMatchObject([{ pages: [1] }, { pages: [2] }]);
  const pages = [
    { type: 'page', number: 4, blocks: [paragraph('A fairly long har')] },
    { type: 'page', number: 5, blocks: [{ ...paragraph('vesting season'), continues: true }] },
  ];
  expect(await chunked({ size: 20, overlap: 0 }, ...pages)).toMatchObject([
    { text: 'A fairly long', pages: [4] },
    { text: 'harvesting season', pages: [4, 5] },
  ]);
});

test("a PDF's chunks have the boxes of their blocks", async () => {
  const { chunks } = await converted(sample('orchard-report.pdf'), { outputs: ['chunks'] });
  const { headings, boxes } = chunksOf(chunks).find(({ text }) => text.includes('Quinces'));
  expect(headings).toEqual(['Orchard report', 'Yield']);
  expect(boxes.map(({ page, x, y }) => [page, Math.round(x), Math.round(y)])).toEqual([
    [1, 57, 168],
    [1, 56, 189],
  ]);
});
