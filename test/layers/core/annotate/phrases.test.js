import { expect, test } from 'vitest';
import { nearMatches } from '../../../../layers/core/annotate/near-matches.ts';
import { phraseFinder } from '../../../../layers/core/annotate/phrases.ts';

const found = (phrase, text, how = {}) =>
  phraseFinder(phrase, how)(text, 0).map(({ start, end }) => text.slice(start, end));

test.each([
  'PROJECT falcon',
  'Project\u00a0 Falcon',
  'Project\n> > Falcon',
  'Project\tFalcon',
  'Pro-\nject Fal\u00adcon',
  'Pro\u200bject Fal-con',
  'project_falcon',
  'project.falcon',
  'Project%20Falcon',
  'ProjectFalcon',
  'Project\x1b[0m \x1b[1;31mFal\0con',
  'Project* *Falcon',
  'Project[1] Falcon',
  'Ｐｒｏｊｅｃｔ Ｆａｌｃｏｎ',
  'Proje\u0301ct Falcon\u0303',
])('a phrase is found as %j', (written) => {
  expect(found('Project Falcon', `😀 é ${written}, and`)).toEqual([written]);
});

test.each([
  ['office', 'the oﬃce', ['oﬃce']],
  ['fice', 'the oﬃce', ['ﬃce']],
  ['of', 'e\u0301 oﬃce', ['oﬃ']],
  ['Straße', 'STRASSE', ['STRASSE']],
  ["O'Neil", 'O’Neil', ['O’Neil']],
  ['a.c (d)', 'abc (d) a.c (d)', ['a.c (d)']],
  ['-5', '5 -5', ['-5']],
  ['2024', '20-24 20 24', []],
  ['Ann', 'an new', []],
  ['Project Falcon', 'the project. Falcon Ltd', []],
  ['機密計画', 'この機密\n計画は', ['機密\n計画']],
])('%j in %j', (phrase, text, matches) => {
  expect(found(phrase, text)).toEqual(matches);
});

test('case and whole words can be asked for', () => {
  expect(found('Ann', 'Ann, ann, planning')).toHaveLength(3);
  expect(found('Ann', 'Ann, ann, Anna', { ignoreCase: false, wholeWords: true })).toEqual(['Ann']);
});

test('what OCR got a little wrong is found, and another number is not', () => {
  const near = (text, phrase) => nearMatches(text, phrase).map(({ start, end }) => text.slice(start, end));
  expect(near('of Pr0ject Fa1eon and Proj ect Falco. Protect Fallow', 'Project Falcon')).toEqual([
    'Pr0ject Fa1eon',
    'Proj ect Falco',
  ]);
  expect(near('4929 1234 5679', '4929 1234 5678')).toEqual([]);
});
