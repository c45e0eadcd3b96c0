import { expect, test } from 'vitest';
import { converted } from '../../../../fixtures/converted.js';
import { docx, p, wordPart } from '../../../../fixtures/docx.js';

const level = (index, format, text, start = 1, more = '') =>
  `<w:lvl w:ilvl="${index}"><w:start w:val="${start}"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/>${more}</w:lvl>`;

function listed(levels, ...indexes) {
  const numbering = `<w:abstractNum w:abstractNumId="0">${levels}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
  const items = indexes.map((index) => p('x', `<w:numPr><w:ilvl w:val="${index}"/><w:numId w:val="1"/></w:numPr>`));
  return converted(docx(items.join(''), [wordPart('numbering', numbering)]));
}

const labelsOf = async (...args) =>
  (await listed(...args)).text
    .trim()
    .split(/\n+/)
    .map((line) => line.slice(0, -1).trim());

test.each([
  ['upperLetter', 28, 'BB'],
  ['lowerRoman', 14, 'xiv'],
  ['decimalZero', 7, '07'],
  ['ordinal', 22, '22nd'],
  ['cardinalText', 121, 'One hundred twenty-one'],
  ['ordinalText', 40, 'Fortieth'],
  ['ordinalText', 12, 'Twelfth'],
  ['chicago', 6, '††'],
  ['chineseCounting', 12, '十二'],
  ['chineseCountingThousand', 105, '一百零五'],
  ['japaneseCounting', 105, '百五'],
  ['chineseLegalSimplified', 12, '壹拾贰'],
  ['ideographDigital', 10, '一〇'],
  ['aiueoFullWidth', 6, 'カ'],
  ['ganada', 3, '다'],
  ['russianUpper', 3, 'В'],
  ['hebrew1', 15, 'טו'],
  ['hebrew1', 21, 'כא'],
  ['thaiNumbers', 12, '๑๒'],
  ['decimalEnclosedCircle', 3, '③'],
])('%s shows %i as %s', async (format, start, label) => {
  expect(await labelsOf(level(0, format, '%1', start), 0)).toEqual([label]);
});

test('a format that is not known gives digits, and says so', async () => {
  expect(await listed(level(0, 'bahtText', '%1.'), 0)).toMatchObject({
    text: '1. x\n',
    codes: ['structure-simplified'],
  });
});

test('the format none shows only the words around the number, and with none the paragraph is no item', async () => {
  expect(await labelsOf(level(0, 'none', 'Note%1:'), 0)).toEqual(['Note:']);
  expect((await listed(level(0, 'none', '%1'), 0, 0)).markdown).toBe('x\n\nx\n');
});

test('a level that is passed over shows its start', async () => {
  expect(await labelsOf(level(0, 'decimal', '%1', 4) + level(1, 'decimal', '%1.%2'), 1, 0)).toEqual(['4.1', '5']);
});

test('legal numbering shows every level in digits, and a level can count on through its parents', async () => {
  const levels = level(0, 'upperRoman', '%1') + level(1, 'decimal', '%1.%2', 1, '<w:isLgl/><w:lvlRestart w:val="0"/>');
  expect(await labelsOf(levels, 0, 1, 0, 1)).toEqual(['I', '1.1', 'II', '2.2']);
});
