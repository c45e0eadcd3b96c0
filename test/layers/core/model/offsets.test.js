import fc from 'fast-check';
import { expect, test } from 'vitest';
import { visitBlocks } from '../../../../layers/core/model/tree.ts';
import { block, seeded } from '../../../fixtures/arbitraries.js';
import { list, paragraph, table, written, writtenSections } from '../../../fixtures/written.js';

const sections = fc.array(
  fc.record({ type: fc.constant('page'), continues: fc.boolean(), blocks: fc.array(block, { maxLength: 3 }) }),
  { minLength: 1, maxLength: 4 },
);

test('every run lies in the text at its offsets, in order, and inside its block', async () => {
  await fc.assert(
    fc.asyncProperty(sections, async (pieces) => {
      const { text, json } = await writtenSections(pieces);
      let position = 0;
      visitBlocks(
        json.sections.flatMap(({ blocks }) => blocks),
        ({ runs = [], start, end }) => {
          for (const run of runs) {
            expect(text.slice(run.start, run.end)).toBe(run.text);
            expect(run.start).toBeGreaterThanOrEqual(Math.max(position, start));
            expect(run.end).toBeLessThanOrEqual(end);
            position = run.end;
          }
        },
      );
    }),
    seeded,
  );
});

test('the pages tile the text, and each holds its own blocks', async () => {
  await fc.assert(
    fc.asyncProperty(sections, async (pieces) => {
      const { text, json, pages } = await writtenSections(pieces);
      expect([...pages.map(({ start }) => start), text.length]).toEqual([0, ...pages.map(({ end }) => end)]);
      for (const { index, blocks } of json.sections) {
        for (const { start, end } of blocks) expect(pages[index].start <= start && end <= pages[index].end).toBe(true);
      }
    }),
    seeded,
  );
});

test('offsets count UTF-16 units', async () => {
  const { json } = await written(paragraph('😀'), paragraph('next'));
  expect(json.sections[0].blocks[1]).toMatchObject({ start: 4, end: 8 });
});

test('a table is a line for each row, and empty cells keep their columns', async () => {
  expect((await written(table(['a', '', 'c'], ['', 'e', '']))).text).toBe('a\t\tc\n\te\t\n');
});

test('a list keeps its labels, and indents each level', async () => {
  const { text } = await written(
    list(true, ['3.', 'three', list(false, ['•', 'inner'])], ['4.', 'four']),
    paragraph('After.'),
  );
  expect(text).toBe('3. three\n  • inner\n4. four\n\nAfter.\n');
});

test('blocks without text leave no gaps, and an empty page has an empty range', async () => {
  const page = (...blocks) => ({ type: 'page', blocks });
  const { text, pages } = await writtenSections([
    page(paragraph('a'), { type: 'rule' }, paragraph('b')),
    page(),
    page(paragraph('c')),
  ]);
  expect(text).toBe('a\n\nb\n\nc\n');
  expect(pages.map(({ start, end }) => text.slice(start, end))).toEqual(['a\n\nb\n\n', '', 'c\n']);
});
