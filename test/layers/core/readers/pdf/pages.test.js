// Documents of many pages.
import { PDFHexString, PDFName } from 'pdf-lib';
import { describe, expect, test } from 'vitest';
import { converted } from '../../../../fixtures/converted.js';
import { PROSE, typeset } from '../../../../fixtures/typeset.js';

const withMargins = (draw) => (pen, number) => {
  pen.text(72, 50, number % 2 ? 'Orchard report' : 'The autumn harvest', { font: 'bold', size: 12 });
  draw(pen, number);
  pen.text(300, 750, `Page ${number}`);
};

const numbered = (count) =>
  new Array(count).fill(withMargins((pen, number) => pen.paragraph(72, 100, `Block ${number}. ${PROSE}`)));

test('running heads that alternate, and page numbers, are marked on every page', async () => {
  const { blocks } = await converted(typeset(numbered(12)));
  expect(blocks.map(({ type }) => type)).toEqual(new Array(12).fill(['header', 'paragraph', 'footer']).flat());
});

describe('a paragraph that crosses a page', () => {
  const start = withMargins((pen) => {
    pen.paragraph(72, 100, PROSE);
    pen.lines(72, 680, [
      'The trees on the slope come into leaf a week before those',
      'in the valley, and that makes the spraying much more effi-',
    ]);
  });
  const rest = (y) => (pen) => pen.paragraph(72, pen.lines(72, y, ['cient than it was.']) + 12, PROSE);

  test('is whole in the text and in Markdown, and each part keeps its page', async () => {
    const { text, markdown, blocks, pages } = await converted(typeset([start, withMargins(rest(100)), ...numbered(2)]));
    for (const output of [text, markdown]) expect(output).toContain('much more efficient than it was.\n');
    const second = blocks.find(({ continues }) => continues);
    expect([second.page, second.start, blocks[blocks.indexOf(second) - 1].page]).toEqual([2, pages[1].start, 1]);
    expect(text.match(/Page \d/g)).toEqual(['Page 1', 'Page 2', 'Page 3', 'Page 4']);
  });

  test('is not cut by a figure at the top of the next', async () => {
    const second = withMargins((pen) => {
      pen.picture(72, 100, 300, 200);
      pen.text(72, 215, 'Figure 1. The slope');
      rest(250)(pen);
    });
    expect((await converted(typeset([start, second, ...numbered(2)]))).text).toMatch(
      /efficient than it was\..*Figure 1/s,
    );
  });

  test('is not joined to a page that does not follow it', async () => {
    const file = typeset([start, ...numbered(1), withMargins(rest(100))]);
    expect((await converted(file, { pages: '1,3' })).text).toContain('effi-\n');
  });
});

test.each([true, false])('a table over three pages is one, with its header once (repeated: %s)', async (isRepeated) => {
  const part = withMargins((pen, number) => {
    const header = number === 1 || isRepeated ? [['Row', 'Crates']] : [];
    const rows = [...header, ...[1, 2, 3].map((row) => [`Row ${number}.${row}`, `${number}${row}0`])];
    pen.rows([76, 276], 213, rows, { header: header.length > 0 ? 'bold' : 'roman' });
    pen.grid(
      [72, 272, 472],
      [...rows, 0].map((_, index) => 200 + 18 * index),
    );
  });
  const { markdown, blocks } = await converted(typeset([part, part, part]));
  const rows = [1, 2, 3].flatMap((page) => [1, 2, 3].map((row) => `| Row ${page}.${row} | ${page}${row}0 |`));
  expect(markdown).toContain(['| Row | Crates |', '| --- | --- |', ...rows].join('\n'));
  expect(blocks.filter(({ type }) => type === 'table').map(({ page, continues }) => [page, continues])).toEqual([
    [1, undefined],
    [2, true],
    [3, true],
  ]);
  expect(markdown.match(/Page \d/g)).toHaveLength(3);
});

describe('the option pages', () => {
  test.each([
    ['2–3, 5', [2, 3, 5]],
    ['4-', [4, 5]],
    ['except 1,3-4', [2, 5]],
    ['5,1,9', [1, 5]],
  ])('%s', async (pages, expected) => {
    const result = await converted(typeset(numbered(5)), { pages });
    expect(result.text.match(/(?<=Block )\d/g).map(Number)).toEqual(expected);
    expect(result).toMatchObject({
      status: 'ok',
      codes: ['pages-left-out'],
      metadata: { pageCount: 5 },
      pages: expected.map((number) => ({ number })),
    });
  });

  test('does not read the others', async () => {
    const file = typeset([
      (pen) => pen.text(72, 100, 'Mono', { font: 'mono' }),
      (pen) => pen.picture(0, 0, 600, 700),
      (pen) => pen.text(72, 100, 'Roman'),
    ]);
    expect(await converted(file, { pages: '3' })).toMatchObject({
      status: 'ok',
      requestedFonts: [{ name: 'Times-Roman' }],
    });
  });

  test('that selects nothing says so', async () => {
    expect(await converted(typeset(numbered(2)), { pages: '7' })).toMatchObject({
      text: '',
      warnings: [{ message: 'Of 2 pages, the option pages selects 0.' }],
    });
  });

  test.each(['', '0', '3-1', 'odd', '1;2', 'except'])('refuses %j', async (pages) => {
    await expect(converted(typeset(numbered(1)), { pages })).rejects.toThrow('must be a list of pages');
  });
});

describe('bookmarks', () => {
  const file = () =>
    typeset(numbered(3), (document) => {
      const { context, catalog } = document;
      const mark = (title, page, more) =>
        context.register(
          context.obj({ Title: PDFHexString.fromText(title), Dest: [document.getPage(page).ref, 'Fit'], ...more }),
        );
      const first = mark('Soil <b>', 0, { First: mark('Drains', 1), Next: mark('Trees', 2) });
      catalog.set(PDFName.of('Outlines'), context.obj({ First: first }));
    });

  test('are a table of contents whose links lead to their pages', async () => {
    const { markdown, html } = await converted(file());
    expect(markdown).toMatch(
      /^- \[Soil \\<b>\]\(#at-page-1\)\n {2}- \[Drains\]\(#at-page-2\)\n- \[Trees\]\(#at-page-3\)\n/,
    );
    for (const output of [markdown, html]) expect(output).toMatch(/<a id="at-page-3"><\/a>(?!.*Block 2).*Block 3/s);
    expect(html).toContain('<nav><ul>');
  });

  test('can be turned off, and none leads to a page that is left out', async () => {
    expect((await converted(file(), { pdf: { bookmarks: false } })).text).not.toContain('Trees');
    expect((await converted(file(), { pages: '3' })).text).toMatch(/^• Trees\n\n/);
    expect((await converted(file(), { pages: '2-3' })).text).toMatch(/^• Drains\n• Trees\n\n/);
  });
});
