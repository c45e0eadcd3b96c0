// A user's pattern runs on V8's engine, which is fast but can backtrack for years. One that is too slow there moves to
// RE2, which cannot backtrack, and one that is too slow for both is given up.
import { createRequire } from 'node:module';
import type { Warnings } from '../../model/warnings.js';
import { withGroups } from '../patterns.js';
import { OutOfTime, withinTime } from '../time-limit.js';
import type { Finder, Lender, Match } from './entity.js';

interface Engine {
  find: Finder;
  /** Its allowance grows by this with each character. */
  millisecondsEach: number;
}

const FIRST_MILLISECONDS = 1000;
const NATIVE_MILLISECONDS_EACH = 0.001;
const LINEAR_MILLISECONDS_EACH = 0.01;

/** For one document. `value` is a template for the groups. */
export function patternLender(
  { type, pattern, value }: { type: string; pattern: RegExp; value?: string | undefined },
  warnings: Warnings,
  isLate: () => boolean,
): Lender {
  const spares = [() => linearEngine(pattern, value)];
  let engine: Engine | undefined = nativeEngine(pattern, value);
  let allowance = FIRST_MILLISECONDS;
  return (length, use) => {
    while (engine) {
      const { find, millisecondsEach } = engine;
      const started = performance.now();
      allowance += length * millisecondsEach;
      try {
        if (isLate()) throw new OutOfTime();
        const matches = withinTime(allowance, () => use(find));
        allowance -= performance.now() - started;
        return matches;
      } catch (error) {
        // V8 gives up by itself where backtracking fills its stack.
        if (!(error instanceof OutOfTime || error instanceof RangeError)) throw error;
      }
      [engine, allowance] = [spares.pop()?.(), FIRST_MILLISECONDS];
      if (!engine) warnings.add('enrichment-failed', tooSlow(type));
    }
    return [];
  };
}

function tooSlow(type: string): string {
  return `The pattern of the entity ${type} is too slow on this text, so some are missing. Write it without repeats inside repeats, or give it a prefilter.`;
}

function matchAt(
  start: number,
  groups: (string | undefined)[],
  named: RegExpExecArray['groups'],
  value?: string,
): Match {
  const [text = ''] = groups;
  return {
    start,
    end: start + text.length,
    value: value === undefined ? text.replace(/\s+/g, ' ').trim() : withGroups(value, groups, named),
  };
}

function nativeEngine(pattern: RegExp, value: string | undefined): Engine {
  const find: Finder = (text, from) => {
    const matches: Match[] = [];
    pattern.lastIndex = from;
    for (const hit of text.matchAll(pattern)) if (hit[0]) matches.push(matchAt(hit.index, hit, hit.groups, value));
    return matches;
  };
  return { find, millisecondsEach: NATIVE_MILLISECONDS_EACH };
}

/** Nothing for a pattern that looks ahead or refers back, which RE2 lacks. */
function linearEngine(pattern: RegExp, value: string | undefined): Engine | undefined {
  const { RE2JS } = createRequire(import.meta.url)('re2js') as typeof import('re2js');
  const flags = `(?m${pattern.flags.replace(/[^is]/g, '')})`;
  let compiled: ReturnType<typeof RE2JS.compile>;
  try {
    compiled = RE2JS.compile(flags + RE2JS.translateRegExp(withUnicodeSpaces(pattern.source)));
  } catch {
    return undefined;
  }
  const find: Finder = (text, from) => {
    const matches: Match[] = [];
    const matcher = compiled.matcher(text);
    for (let found = matcher.find(from); found; found = matcher.find()) {
      const groups = Array.from({ length: compiled.groupCount() + 1 }, (_, index) => matcher.group(index) ?? undefined);
      const named = Object.entries(compiled.namedGroups()).map(([name, index]) => [name, groups[index]]);
      if (groups[0]) matches.push(matchAt(matcher.start(), groups, Object.fromEntries(named), value));
    }
    return matches;
  };
  return { find, millisecondsEach: LINEAR_MILLISECONDS_EACH };
}

/** RE2's \s knows no space beyond ASCII, and documents are full of them. */
function withUnicodeSpaces(source: string): string {
  const spaces = '\\s\\x0b\\p{Z}\\ufeff';
  const inClass = (members: string) => members.replace(/\\./gs, (token) => (token === '\\s' ? spaces : token));
  const outside: Record<string, string> = { '\\s': `[${spaces}]`, '\\S': `[^${spaces}]` };
  return source.replace(/\[(?:\\.|[^\\\]])*\]|\\./gs, (token) =>
    token.startsWith('[') ? inClass(token) : (outside[token] ?? token),
  );
}
