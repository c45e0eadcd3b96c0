// What `list` and `extract` have in common.
import type { Failure } from '../layers/core/model/errors.js';
import { UsageError } from './arguments.js';
import { printable, tell } from './terminal.js';

export const TREE_FLAGS = {
  depth: { type: 'string' },
  password: { type: 'string', multiple: true },
  config: { type: 'string' },
  json: { type: 'boolean' },
} as const;

export function levelsOf(depth: string): number {
  if (depth === 'all') return Number.POSITIVE_INFINITY;
  if (/^[1-9]\d*$/.test(depth)) return Number(depth);
  throw new UsageError(`--depth takes a whole number of 1 or more, or all, not "${printable(depth)}".`);
}

const NAMES_SHOWN = 3;

/** Each cause once, under the first few that it struck: a locked archive is one failure, however many members it has. */
export function tellFailures(rows: { address?: string | undefined; error?: Failure | undefined }[]): boolean {
  const byCause = new Map<string, string[]>();
  for (const { address = '', error } of rows) {
    const cause = error && `${error.message} (${error.code})`;
    if (cause && !byCause.get(cause)?.push(address)) byCause.set(cause, [address]);
  }
  for (const [cause, addresses] of byCause) {
    const more = addresses.length > NAMES_SHOWN ? ` and ${addresses.length - NAMES_SHOWN} more` : '';
    tell(printable(`${addresses.slice(0, NAMES_SHOWN).join(', ')}${more}: ${cause}`));
  }
  return byCause.size > 0;
}
