// The first steps of the layout, each by itself, on glyphs and boxes that no engine has read.

import { describe, expect, test } from 'vitest';
import { logicalOrder } from '../../../../../layers/core/readers/pdf/layout/bidi.ts';
import { byDirection } from '../../../../../layers/core/readers/pdf/layout/directions.ts';
import { Hyphenation } from '../../../../../layers/core/readers/pdf/layout/hyphens.ts';
import { wholeLines } from '../../../../../layers/core/readers/pdf/layout/line-joins.ts';
import { inReadingOrder } from '../../../../../layers/core/readers/pdf/layout/order.ts';
import { paragraphsOfLines } from '../../../../../layers/core/readers/pdf/layout/paragraphs.ts';
import { whiteChannels } from '../../../../../layers/core/readers/pdf/layout/tables/columns.ts';
import { logicalRows } from '../../../../../layers/core/readers/pdf/layout/tables/rows.ts';
import { rulingsOf } from '../../../../../layers/core/readers/pdf/layout/tables/rulings.ts';
import { linesOfGlyphs } from '../../../../../layers/core/readers/pdf/layout/words.ts';
import { placeTheLost } from '../../../../../layers/core/readers/pdf/off-page.ts';

const face = { font: 'Plain', bold: false, italic: false, monospaced: false, color: '#000000', invisible: false };
const NO_GRAPHICS = { rules: [], fills: [], shapes: [] };

/** Each character is half an em wide. A space is only a gap, as TeX leaves it. */
const glyphs = (text, x = 0, y = 100, { size = 10, tracking = 0 } = {}) =>
  [...text]
    .map((one, index) => ({
      text: one,
      x: x + index * (size / 2 + tracking),
      y,
      advance: size / 2,
      size,
      angle: 0,
      face,
      afterSpace: false,
      mark: -1,
    }))
    .filter((glyph) => glyph.text !== ' ');

const textsOf = (lines) => lines.map(({ text }) => text);
const linesOf = (...parts) => linesOfGlyphs(parts.flat());
const stacked = (texts, x = 0) => texts.map((text, row) => glyphs(text, x, 100 + 12 * row));

describe('words', () => {
  test.each([
    ['a gap is a space', [glyphs('two words')], ['two words']],
    ['kerning is not', [glyphs('A'), glyphs('VA', 4), glyphs('IL', 14.8)], ['AVAIL']],
    ['a gutter ends the line', [glyphs('left'), glyphs('right', 40)], ['left', 'right']],
    ['parts painted out of order are sorted', [glyphs('end', 30), glyphs('start')], ['start end']],
    ['a ligature is its letters', [glyphs('eﬃcient ﬂow')], ['efficient flow']],
    [
      'an accent over a letter is part of it',
      [glyphs('cafe na'), glyphs('´', 15), glyphs('ıve', 35), glyphs('¨', 35)],
      ['café naïve'],
    ],
    ['an accent beside a letter is not', [glyphs('a^b')], ['a^b']],
    ['a line painted twice is read once', [glyphs('shadow'), glyphs('shadow', 0.4, 100.4)], ['shadow']],
    ['so is each letter painted twice', glyphs('all').flatMap((one) => [one, { ...one, x: one.x + 0.3 }]), ['all']],
    ['different texts over each other are not shuffled', [glyphs('under'), glyphs('OVER', 2)], ['under', 'OVER']],
    ['a raised mark stays in its line', [glyphs('note'), glyphs('12', 20, 93, { size: 6 })], ['note12']],
    ['Chinese has no spaces where it is stretched', [glyphs('果园在', 0, 100, { tracking: 2 })], ['果园在']],
  ])('%s', (_, parts, expected) => {
    expect(textsOf(linesOf(...parts))).toEqual(expected);
  });

  test('a line has the size and baseline of its text, not of its superscript', () => {
    expect(linesOf(glyphs('1', 0, 96, { size: 6 }), glyphs('Note', 3))).toMatchObject([{ size: 10, baseline: 100 }]);
  });
});

test('text that has lost its place is kept, in its order', () => {
  const lost = glyphs('lost').map((glyph) => ({ ...glyph, x: Number.NaN }));
  placeTheLost(lost);
  expect(linesOfGlyphs(lost)).toMatchObject([{ text: 'lost', left: 0, right: 4 }]);
});

describe('lines', () => {
  test('the wide spaces of a justified line do not part it', () => {
    const parts = linesOf(...stacked(['a full line of text', 'wide   gaps    here', 'a full line of text']));
    expect(textsOf(wholeLines(parts, NO_GRAPHICS))[1]).toBe('wide gaps here');
  });

  test('the letters of a title that is spaced out are still words', () => {
    expect(textsOf(wholeLines(linesOf(glyphs('WIDE TITLE', 0, 100, { tracking: 2 })), NO_GRAPHICS))).toEqual([
      'WIDE TITLE',
    ]);
  });

  test('columns that are painted row by row stay apart', () => {
    const parts = linesOf(...stacked(['left one  right one', 'left two  right two', 'left six  right six']));
    expect(wholeLines(parts, NO_GRAPHICS)).toHaveLength(6);
  });

  test('upright glyphs under each other are a line that runs down', () => {
    const column = [...'縦書きです'].flatMap((one, index) => glyphs(one, 200, 100 + 10 * index));
    const [[angle, turned]] = byDirection(column);
    expect([angle, textsOf(linesOfGlyphs(turned))]).toEqual([90, ['縦書きです']]);
  });
});

describe('paragraphs', () => {
  const full = 'words that fill the whole measure and';
  const sizes = (parts) => paragraphsOfLines(linesOf(...parts), NO_GRAPHICS).map(({ lines }) => lines.length);

  test.each([
    [
      'an indent',
      [full, 'words that fill the measure to an end.', '   Words that start another one and go', full],
      [2, 2],
    ],
    ['a short last line', [full, 'an end.', 'Words that fill the whole measure and', full], [2, 2]],
    [
      'a hanging indent',
      [
        'Author, A. A title that fills it and',
        '   goes on to the end of the measure.',
        'Other, B. A title that fills it and',
        '   ends.',
      ],
      [2, 2],
    ],
    ['a bullet', [full, '• words that fill the measure, and go', '  on', '• more'], [1, 2, 1]],
  ])('are parted by %s', (_, texts, expected) => {
    expect(sizes(stacked(texts))).toEqual(expected);
  });

  test('double spacing is not a gap', () => {
    expect(sizes([0, 1, 2, 3].map((row) => glyphs(full, 0, 100 + 24 * row)))).toEqual([4]);
  });

  test('a dropped capital belongs to its word', () => {
    const lines = linesOf(
      glyphs('T', 0, 112, { size: 30 }),
      ...stacked(['he orchard lies on a slope, and', 'faces south over the river to a'], 16),
    );
    expect(textsOf(paragraphsOfLines(lines, NO_GRAPHICS)[0].lines)).toEqual([
      'The orchard lies on a slope, and',
      'faces south over the river to a',
    ]);
  });
});

describe('order', () => {
  const box = (name, left, top, right, bottom) => ({ name, left, top, right, bottom });
  const order = (boxes, { isRightToLeft = false, readsDown = () => true, paintedAt } = {}) =>
    inReadingOrder(boxes.toReversed(), isRightToLeft, { readsDown, paintedAt })
      .map(({ name }) => name)
      .join('');
  const page = [
    box('T', 0, 0, 200, 10),
    box('a', 0, 20, 90, 50),
    box('b', 0, 60, 90, 90),
    box('c', 110, 20, 200, 50),
    box('d', 110, 60, 200, 90),
  ];

  test('columns are read down, though their paragraphs end level', () => {
    expect([order(page), order(page, { isRightToLeft: true })]).toEqual(['Tabcd', 'Tcdab']);
  });

  test('labels and their values are read across', () => {
    expect(order(page, { readsDown: () => false })).toBe('Tacbd');
  });

  test('what spans the columns ends them', () => {
    expect(order([...page, box('F', 0, 100, 200, 130), box('e', 0, 140, 90, 170), box('f', 110, 140, 200, 170)])).toBe(
      'TabcdFef',
    );
  });

  test('a text under the first column is its end, unless it was painted after the second', () => {
    const orders = ['TabHcd', 'TabcdH'];
    const painted = (names) =>
      order([...page, box('H', 0, 100, 60, 110)], { paintedAt: ({ name }) => names.indexOf(name) });
    expect(orders.map(painted)).toEqual(orders);
  });
});

describe('right-to-left text', () => {
  test.each([
    ['םלוע םולש', true, 'שלום עולם'],
    ['.2024 תנש', true, 'שנת 2024.'],
    ['םויה Windows 95 םע', true, 'עם Windows 95 היום'],
    ['(רהנה) דיל', true, 'ליד (הנהר)'],
    ['50% דע', true, 'עד 50%'],
    ['say םלוע םולש now', false, 'say שלום עולם now'],
  ])('%s is read in logical order', (visual, isRightToLeft, logical) => {
    expect(
      textsOf(
        logicalOrder(
          [...visual].map((text) => ({ text })),
          isRightToLeft,
        ),
      ).join(''),
    ).toBe(logical);
  });
});

describe('hyphens', () => {
  test.each([
    [['more effi-', 'cient'], true],
    [['a three-', 'week trial'], false],
    [['the open-', 'domain task', 'an open-domain test'], false],
    [['a state-of-', 'the-art tool'], false],
    [['the Anglo-', 'Saxon age'], false],
    [['came with-', 'out it', 'with or without, in or out'], true],
    [['the code 407f-', 'a055'], false],
    [['at https://example.com/cold-', 'store'], false],
  ])('that in %j only breaks a word: %s', (lines, expected) => {
    expect(new Hyphenation(lines).dropsHyphen(lines[0], lines[1])).toBe(expected);
  });
});

describe('tables', () => {
  const rowsOf = (texts) => stacked(texts).map((row) => linesOfGlyphs(row));

  test('a head that spans two columns does not hide the gap between them', () => {
    const rows = rowsOf(['        both of these', 'Fruit   Red    Green', 'Pears   10     20', 'Plums   30     40']);
    expect(whiteChannels(rows)).toEqual([32.5, 65]);
  });

  test('text wraps inside a row, and numbers do not', () => {
    const rows = rowsOf(['Fruit       Crates', 'Pears of    10', 'the north', 'Plums       30']);
    expect(logicalRows(rows, [52]).map(textsOf)).toEqual([
      ['Fruit', 'Crates'],
      ['Pears of', '10', 'the north'],
      ['Plums', '30'],
    ]);
  });

  test('pieces of a rule are one ruling, and a highlight has none', () => {
    const rules = [0, 50].map((left) => ({ left, right: left + 50, top: 200, bottom: 200 }));
    const fills = [{ left: 0, right: 30, top: 91, bottom: 103, color: '#ffff00' }];
    expect(rulingsOf({ ...NO_GRAPHICS, rules, fills }, linesOf(glyphs('marked')))).toEqual({
      across: [{ left: 0, right: 100, top: 200, bottom: 200 }],
      down: [],
    });
  });
});
