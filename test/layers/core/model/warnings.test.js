import { expect, test } from 'vitest';
import { Warnings } from '../../../../layers/core/model/warnings.ts';

test('a repeated warning is counted, with its pages', () => {
  const warnings = new Warnings();
  for (const page of [1, 1, 4]) warnings.add('no-text-layer', 'No text.', page);
  expect(warnings.list()).toEqual([{ code: 'no-text-layer', message: 'No text.', count: 3, pages: [1, 4] }]);
});

test('very many different warnings stay a short list, and all are counted', () => {
  const warnings = new Warnings();
  for (let index = 0; index < 1000; index++) warnings.add('damaged-part', `Part ${index}.`);
  expect(warnings.list()).toHaveLength(51);
  expect(warnings.list().at(-1).count).toBe(950);
});
