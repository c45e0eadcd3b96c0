import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findInWindows } from '../../../../../layers/core/enrich/entities/prefilter.ts';
import { WordIndex } from '../../../../../layers/core/enrich/entities/words.ts';
import { convert, OptionsError } from '../../../../../layers/core/index.ts';
import { seeded } from '../../../../fixtures/arbitraries.js';
import { enrichedText, optionsWith } from '../../../../fixtures/enriched.js';
import { pdf } from '../../../../fixtures/pdf.js';

const enriched = (text, entity, files = {}) =>
  enrichedText(text, optionsWith(files, { entities: [{ type: 'own', ...entity }] }));
const found = async (...args) => (await enriched(...args)).enrichment.entities.map(({ text, value }) => [text, value]);
const texts = async (...args) => (await found(...args)).map(([text]) => text);
const dictionary = (...words) => ({ type: 'dictionary', dictionary_words: words });

describe('a pattern', () => {
  test('builds its value from its groups', async () => {
    const entity = { pattern: 'case (?<year>\\d{4})/(\\d+)', ignoreCase: true, value: `C-$2-\${year}` };
    expect(await found('See Case 2024/17.', entity)).toEqual([['Case 2024/17', 'C-17-2024']]);
  });

  test.each([
    ['(?i)ab\\-\\d', 'AB-1 ab-x', ['AB-1']],
    ['(?<=#)[\\w-.]+', 'x #a-b.c y', ['a-b.c']],
    ['\\p{Upper}\\p{IsGreek}++', 'Aαβ aγ', ['Aαβ']],
    ['\\Q1+1\\E', '11 1+1', ['1+1']],
    ['^\\w+$', 'one\ntwo three\nfour', ['one', 'four']],
    ['x*', 'axxb', ['xx']],
  ])('%s may be written as for JavaScript or for Java', async (pattern, text, expected) => {
    expect(await texts(text, { pattern })).toEqual(expected);
  });

  test('that would backtrack for years still finds all that it should', async () => {
    const result = await enriched(`${'a'.repeat(80)}! then aa\u00a0b.`, {
      pattern: '(?<run>a+)+\\sb',
      value: `\${run}`,
    });
    expect([result.enrichment.entities, result.warnings]).toMatchObject([[{ text: 'aa\u00a0b', value: 'aa' }], []]);
  });

  test('that no engine can run in time is given up with a warning, and costs only itself', async () => {
    const entities = ['email', { type: 'slow', pattern: '(a+)+(?=b)' }];
    const result = await convert(Buffer.from(`${'a'.repeat(80)} me@example.com`), { outputs: ['text'], entities });
    expect(result).toMatchObject({
      status: 'partial',
      enrichment: { entityCounts: { email: 1, slow: 0 } },
      warnings: [{ code: 'enrichment-failed', message: expect.stringContaining('entity slow is too slow') }],
    });
  });
});

describe('a word list', () => {
  test('finds whole words, the longest first, across any white space', async () => {
    const words = ['New York', 'New York Times', 'B2', 'C++', 'York'];
    expect(await texts('The New\n York Times, New Yorker, B2B, B2 and C++.', { words })).toEqual([
      'New\n York Times',
      'B2',
      'C++',
    ]);
  });

  test('gives the listed form as the value, however the text writes it', async () => {
    const words = ["O'Neil", 'Zoë', 'ΟΔΥΣΣΕΥΣ', '東京'];
    const values = (await found('o’neil, Zoe\u0308, οδυσσευς, 在東京都', { words, ignoreCase: true })).map(
      ([, value]) => value,
    );
    expect(values).toEqual(words);
    expect(await texts("o'neil", { words })).toEqual([]);
  });

  test('may be a file in any encoding, with values after tabs', async () => {
    const files = { 'words.txt': Buffer.from('\ufeffPoire\tpear\r\n\r\n Pêche \r\n', 'utf16le') };
    expect(await found('Poire et Pêche', { wordsFile: 'words.txt' }, files)).toEqual([
      ['Poire', 'pear'],
      ['Pêche', 'Pêche'],
    ]);
  });

  test('may be a CSV file from a spreadsheet, whose guessed encoding is told of', async () => {
    const files = { 'w.csv': Buffer.from('"Pêche; blanche, été";"peach"\r\n;\r\n', 'latin1') };
    expect(await enriched('Pêche; blanche, été', { wordsFile: 'w.csv' }, files)).toMatchObject({
      enrichment: { entities: [{ value: 'peach' }] },
      warnings: [{ code: 'encoding-guessed', message: expect.stringMatching(/^w.csv has bytes/) }],
    });
  });

  test('agrees with a search for each word in turn', () => {
    const word = fc.stringMatching(/^[ab]{1,3}([ -][ab]{1,2})?$/);
    const holds = (words, text) => {
      const longestFirst = words.toSorted((a, b) => b.length - a.length).map((one) => one.replace(' ', ' +'));
      const expected = [...text.matchAll(new RegExp(`\\b(?:${longestFirst.join('|')})\\b`, 'g'))];
      const index = new WordIndex(
        words.map((one) => [one, one]),
        { ignoreCase: false, wholeWords: true },
      );
      expect(index.find(text).map(({ start, end }) => [start, end])).toEqual(
        expected.map((hit) => [hit.index, hit.index + hit[0].length]),
      );
    };
    fc.assert(fc.property(fc.array(word, { minLength: 1 }), fc.stringMatching(/^[ab .-]{0,40}$/), holds), {
      ...seeded,
      numRuns: 500,
    });
  });
});

describe('a dictionary prefilter', () => {
  const files = { 'names.json': dictionary('Bramley', 'Pippin') };
  const person = { pattern: 'M[rs] \\w+', prefilter: 'names.json', window: 10 };
  const far = ` ${'-'.repeat(50)} `;

  test('lets through what is near its words, with their case', async () => {
    const text = ['Ms Bramley', 'Mr Russet', 'Mr PIPPIN', 'Pippin and Mr Cox', 'Mr Pippins'].join(far);
    expect(await texts(text, person, files)).toEqual(['Ms Bramley', 'Mr Cox']);
  });

  test('serves a built-in entity too', async () => {
    const text = `Pippin: p@example.com${far}q@example.com`;
    expect(await texts(text, { type: 'email', prefilter: 'names.json', window: 10 }, files)).toEqual(['p@example.com']);
  });

  test('does not cut an entity at the edge of a window', async () => {
    const long = `Mr ${'x'.repeat(900)}`;
    expect(await texts(`Pippin ${long} end`, person, files)).toEqual([long]);
  });

  test('finds a word that runs into digits', async () => {
    const entity = { pattern: 'INV\\d+', prefilter: 'd.json', window: 0 };
    expect(await texts('INV123', entity, { 'd.json': dictionary('INV') })).toEqual(['INV123']);
  });

  test('keeps the full match from the rest of the text', () => {
    const searched = [];
    const find = (text) => searched.push(text.length) && [];
    findInWindows(
      find,
      '.'.repeat(100_000),
      [
        { start: 50_000, end: 50_006 },
        { start: 50_100, end: 50_106 },
      ],
      100,
    );
    expect(searched).toEqual([562]);
  });

  test.each([
    [{ dictionary_words: ['a'] }, 'type is missing'],
    [{ type: 'regex', dictionary_words: ['a'] }, 'type must be "dictionary", not "regex"'],
    [{ type: 'dictionary' }, 'dictionary_words is missing'],
    [dictionary(), 'dictionary_words must be a list of at least one word'],
    [dictionary('a', ''), 'dictionary_words[1] must be a string that is not empty'],
    [dictionary('a', 7), 'dictionary_words[1] must be a string, not 7'],
    [dictionary('a', 'b', 'a'), 'dictionary_words has "a" twice'],
    [{ ...dictionary('a'), window: 5 }, 'window is unknown'],
    ['{ "type": "dictionary",\n}', 'This is not valid JSON on line 2'],
  ])('%j is refused', async (content, message) => {
    await expect(texts('', person, { 'names.json': content })).rejects.toThrow(`names.json: ${message}`);
  });
});

test.each([
  [['e-mail'], 'The option entities[0] must be one of email, phone,'],
  [[{ pattern: 'a' }], 'The option entities[0].type is missing.'],
  [[{ type: 'a', patern: 'a' }], 'The nearest known one is "entities.pattern".'],
  [[{ type: 'a' }], 'The entity a needs a pattern, words or a wordsFile.'],
  [[{ type: 'a', pattern: 'a', words: ['b'] }], 'can have only one of'],
  [[{ type: 'a', pattern: '(a' }], 'The pattern of the entity a is not valid: unterminated group.'],
  [[{ type: 'a', wordsFile: 'none.txt' }], 'none.txt: There is no such file.'],
  [[{ type: 'a', pattern: 'a', prefilter: 'names.dpf' }], 'The binary DPF is not read.'],
  [[{ type: 'email', window: 5 }], 'has a window, but no prefilter'],
])('the entities %j are refused', async (entities, message) => {
  const error = await convert(Buffer.from('text'), { entities }).catch((thrown) => thrown);
  expect([error instanceof OptionsError, error.message]).toEqual([true, expect.stringContaining(message)]);
});

describe('in a document', () => {
  test('an entity is found across formatting runs, at its place in the text', async () => {
    const page = '<!DOCTYPE html><p>😀 Write to <b>sales</b>@<i>exam</i>ple.com</p>';
    const { text, enrichment } = await convert(Buffer.from(page), { outputs: ['text'], entities: ['email'] });
    const start = text.indexOf('sales');
    expect(enrichment.entities).toEqual([
      { type: 'email', text: 'sales@example.com', value: 'sales@example.com', start, end: start + 17, page: 1 },
    ]);
  });

  test('its page is that of the PDF, also where others are left out', async () => {
    const bytes = await pdf([['a@example.com'], ['b@example.com'], ['c@example.com']]);
    const { enrichment, text } = await convert(bytes, { outputs: ['markdown'], entities: ['email'], pages: '2-3' });
    expect([enrichment.entities.map(({ page }) => page), text]).toEqual([[2, 3], undefined]);
  });

  test('none is lost or doubled where a long text is cut into pieces', async () => {
    const line = (index) => `${'é'.repeat(index % 7)} Pippin user${index}@example.com, New York ${index};`;
    const count = 6000;
    const options = optionsWith(
      { 'd.json': dictionary('Pippin') },
      {
        outputs: ['text'],
        entities: [
          'email',
          { type: 'city', words: ['New York'] },
          { type: 'user', pattern: 'user\\d+@', prefilter: 'd.json', window: 5 },
          { type: 'stretch', pattern: 'Pippin[^;]+' },
        ],
      },
    );
    const { text, enrichment } = await convert(
      Buffer.from(Array.from({ length: count }, (_, index) => line(index)).join('')),
      options,
    );
    expect(enrichment.entityCounts).toEqual({ email: count, city: count, user: count, stretch: count });
    expect(enrichment.entities.filter((entity) => text.slice(entity.start, entity.end) !== entity.text)).toEqual([]);
  });
});
