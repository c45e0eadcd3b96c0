import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Counter } from '../../../../layers/core/enrich/counts.ts';
import { awkwardText, seeded } from '../../../fixtures/arbitraries.js';
import { enrichedText } from '../../../fixtures/enriched.js';

const enriched = async (text) => (await enrichedText(text)).enrichment;
const GERMAN = 'Die Ernte war in diesem Jahr deutlich größer als erwartet, und das Lager ist voll. ';

test.each([
  ['en', 'The harvest was much larger than expected this year.'],
  ['de', GERMAN],
  ['fr', 'La récolte a été bien plus abondante que prévu cette année.'],
  ['es', 'La cosecha de este año fue mucho mayor de lo esperado.'],
  ['ru', 'Урожай в этом году оказался намного больше, чем ожидалось.'],
  ['ja', '今年の収穫は予想よりもはるかに多かったです。'],
  [undefined, '12 345 6,789 a@example.com'],
  [undefined, ''],
])('the language is %s: %s', async (language, text) => {
  expect((await enriched(text)).language).toBe(language);
});

test('an opening in another language does not decide', async () => {
  expect(
    (await enriched('This message is confidential and meant for the addressee only. '.repeat(6) + GERMAN.repeat(30)))
      .language,
  ).toBe('de');
});

test('punctuation is no word, and each ideograph is one', async () => {
  expect((await enriched("It's a well-known – 3.5 fact.\n日本語 😀\n")).counts).toEqual({
    characters: 37,
    words: 8,
    lines: 2,
  });
});

test('the counts do not depend on where the text is cut', () => {
  const countsOf = (chunks) => {
    const counter = new Counter();
    for (const chunk of chunks) counter.add(chunk);
    return counter.counts;
  };
  fc.assert(
    fc.property(fc.array(awkwardText), (chunks) => {
      expect(countsOf(chunks)).toEqual(countsOf([chunks.join('')]));
    }),
    seeded,
  );
});
