import type { Metadata } from '../model/metadata.js';

/** What is known of a file from outside. A member's format is known only to itself and to its own members. */
export interface FileFacts {
  name: string;
  size?: number | undefined;
  sha256?: string | undefined;
  modified?: string | undefined;
  format?: string | undefined;
  family?: string | undefined;
  mediaType?: string | undefined;
  status?: string | undefined;
}

/** A document as its relatives see it. */
export interface Relative {
  file: FileFacts;
  metadata?: Metadata | undefined;
}

/** The distinct values of one type of entity, in the order of the text. */
export interface EntityValues {
  values: Set<string>;
  /** There were more than are kept. */
  isCut: boolean;
}

export const MOST_DISTINCT_VALUES = 10_000;

export function cutShort(type: string): string {
  return `The text has more than ${MOST_DISTINCT_VALUES} different entities of the type ${type}. Lookups and the record saw only the first.`;
}

/** All that lookups and templates can read of a document. */
export interface Facts extends Relative {
  language?: string | undefined;
  fields: Map<string, string>;
  entities: Map<string, EntityValues>;
}
