import { NON_BREAKING_HYPHEN } from '../conventions.js';

/** Control characters that stand for something in a DOC's text. */
export const MARK = {
  picture: '\x01',
  cell: '\x07',
  shape: '\x08',
  page: '\x0c',
  fieldStart: '\x13',
  fieldResult: '\x14',
  fieldEnd: '\x15',
};

const REPLACEMENTS: Record<string, string> = { '\x0b': '\n', '\x0c': '\n', '\x0e': '\n', '\x1e': NON_BREAKING_HYPHEN };

export function readableText(stored: string): string {
  return stored.replace(/[\0-\x08\x0b-\x1f]/g, (control) => REPLACEMENTS[control] ?? '');
}
