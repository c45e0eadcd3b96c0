import type { BuiltInEntity } from '../../model/enrichment-options.js';
import { messageOf, OptionsError } from '../../model/errors.js';
import type { Warnings } from '../../model/warnings.js';
import { compilePattern } from '../patterns.js';
import { builtInFinders } from './built-in/table.js';
import type { EntitiesPlan, PlannedEntity } from './configuration.js';
import type { Lender } from './entity.js';
import type { Search } from './scanner.js';
import { patternLender } from './user-pattern.js';
import { WordIndex } from './words.js';

/** Users' patterns have an allowance of time for each document, so each document gets its own. */
type ForDocument<Made> = (warnings: Warnings, isLate: () => boolean) => Made;

export type Searches = ForDocument<Search[]>;

/** Throws OptionsError. */
export async function compileSearches({ entities, dictionaries, regions }: EntitiesPlan): Promise<Searches> {
  const indexes = dictionaries.map(
    (words) =>
      new WordIndex(
        words.map((word) => [word, '']),
        { ignoreCase: false, wholeWords: false },
      ),
  );
  const searches = await Promise.all(
    entities.map(async (entity): Promise<ForDocument<Search>> => {
      const { type, prefilter: planned } = entity;
      const prefilter = planned && { words: indexes[planned.dictionary] as WordIndex, window: planned.window };
      const lender = await lenderOf(entity, regions);
      return (warnings, isLate) => ({ type, prefilter, lend: lender(warnings, isLate) });
    }),
  );
  return (warnings, isLate) => searches.map((search) => search(warnings, isLate));
}

async function lenderOf(entity: PlannedEntity, regions: string[]): Promise<ForDocument<Lender>> {
  const { type, words, pattern: source, value, ignoreCase = false } = entity;
  if (words) {
    const index = new WordIndex(words, { ignoreCase, wholeWords: true });
    return () => (_, use) => use((text) => index.find(text));
  }
  if (source === undefined) {
    const find = await builtInFinders[type as BuiltInEntity](regions);
    return () => (_, use) => use(find);
  }
  try {
    const pattern = compilePattern(source, ignoreCase ? 'gmi' : 'gm');
    return (warnings, isLate) => patternLender({ type, pattern, value }, warnings, isLate);
  } catch (error) {
    throw new OptionsError(`The pattern of the entity ${type} is not valid: ${messageOf(error)}.`);
  }
}
