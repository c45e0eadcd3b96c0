import type { EntitiesPlan } from '../enrich/entities/configuration.js';
import type { Search } from '../enrich/entities/scanner.js';
import { type Annotation, phraseOf } from '../model/annotation-options.js';
import { DocumentError } from '../model/errors.js';
import type { Limits } from '../model/options.js';
import { timeShare } from '../model/time-share.js';
import { Warnings } from '../model/warnings.js';
import { phraseFinder } from './phrases.js';

/** The searches for one document. The type of each is the index of its annotation. */
export interface Seeking {
  searches: Search[];
  /** Whether a user's pattern was given up as too slow. */
  hasGivenUp(): boolean;
}

export type Seekers = (isWanted: (annotation: Annotation) => boolean, limits: Limits) => Seeking;

export async function compileSeekers(annotations: Annotation[], entities: EntitiesPlan | undefined): Promise<Seekers> {
  const entitySearches = entities && (await (await import('../enrich/entities/searches.js')).compileSearches(entities));
  const finders = annotations.map((annotation) => {
    const phrase = phraseOf(annotation);
    return phrase === undefined ? undefined : phraseFinder(phrase, annotation);
  });
  return (isWanted, limits) => {
    const warnings = new Warnings();
    const byType = entitySearches?.(warnings, timeShare('drawing', limits)) ?? [];
    const searches = annotations.flatMap((annotation, index): Search[] => {
      const [type, find] = [String(index), finders[index]];
      if (!isWanted(annotation)) return [];
      if (find) return [{ type, lend: (_, use) => use(find) }];
      return byType.filter((search) => search.type === annotation.entity).map((search) => ({ ...search, type }));
    });
    return { searches, hasGivenUp: () => warnings.list().length > 0 };
  };
}

export function redactionFailed(cause: string): DocumentError {
  return new DocumentError('redaction-failed', `Nothing is published, since the redaction could not be made. ${cause}`);
}
