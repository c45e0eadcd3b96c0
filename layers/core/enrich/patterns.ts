// Users' regular expressions. They come in JavaScript's syntax or in Java's, which NiFi uses.

const POSIX_CLASSES = new Map(
  Object.entries({
    Lower: 'a-z',
    Upper: 'A-Z',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    Punct: '!-\\/:-@\\[-`{-~',
    Graph: '!-~',
    Print: ' -~',
    Blank: ' \\t',
    Cntrl: '\\x00-\\x1f\\x7f',
    XDigit: '0-9a-fA-F',
    Space: ' \\t-\\r',
  }),
);
const HORIZONTAL_SPACE = ' \\t\\xa0\\u1680\\u2000-\\u200a\\u202f\\u205f\\u3000';
const OUTSIDE_CLASSES = new Map(
  Object.entries({
    '\\A': '(?<![\\s\\S])',
    '\\z': '(?![\\s\\S])',
    '\\Z': '(?=\\n?(?![\\s\\S]))',
    '\\R': '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
    '\\h': `[${HORIZONTAL_SPACE}]`,
    '(?>': '(?:',
    '(?P<': '(?<',
    ']': '\\]',
    '}': '\\}',
    '{': '\\{',
  }),
);
const TOKEN = /\\Q.*?(?:\\E|$)|\\[pPux]\{[^}]*\}|\\p[A-Z]|\\.|\(\?(?:>|P<)|(?:[*+?]|\{\d+(?:,\d*)?\})\+?|./gsu;
const LEADING_FLAGS = /^(\^?)\(\?([imsuU]+)\)/;

/** Throws SyntaxError, with the reason alone. */
export function compilePattern(pattern: string, flags = ''): RegExp {
  const [prefix = '', anchor = '', inline = ''] = LEADING_FLAGS.exec(pattern) ?? [];
  const allFlags = new Set(`u${flags}${inline.toLowerCase()}`);
  try {
    return new RegExp(anchor + translated(pattern.slice(prefix.length)), [...allFlags].join(''));
  } catch (error) {
    throw new SyntaxError((error as Error).message.replace(/^.*: /s, '').toLowerCase());
  }
}

function translated(pattern: string): string {
  const tokens = pattern.match(TOKEN) ?? [];
  let inClass = false;
  const translate = (token: string, index: number): string => {
    if (!inClass) {
      inClass = token === '[';
      // A possessive quantifier becomes a greedy one.
      if (/^[*+?{].*\+$/.test(token)) return token.slice(0, -1);
      return OUTSIDE_CLASSES.get(token) ?? escapeIn(token, (members, not) => `[${not ? '^' : ''}${members}]`);
    }
    inClass = token !== ']';
    if (token === '&' && tokens[index + 1] === '&') throw new SyntaxError('"&&" in a class is not supported');
    // In "[\w-.]" the hyphen is no range, and JavaScript wants to be told.
    const touchesSet = [tokens[index - 1], tokens[index + 1]].some((other) => /^\\[dswph]/i.test(other ?? ''));
    if (token === '-' && touchesSet) return '\\x2d';
    return token === '\\h' ? HORIZONTAL_SPACE : escapeIn(token, (members, not) => (not ? token : members));
  };
  return tokens.map(translate).join('');
}

function escapeIn(token: string, asClass: (members: string, isNegated: boolean) => string): string {
  if (token.startsWith('\\Q')) return literalPattern(token.slice(2).replace(/\\E$/, ''));
  if (token.startsWith('\\x{')) return `\\u${token.slice(2)}`;
  // Java lets any sign be escaped, and JavaScript only those that have a meaning.
  if (/^\\[^a-z\d]$/isu.test(token)) return literalPattern(token.slice(1));
  const [, letter, name = ''] = /^\\(p|P)\{?(?:Is)?([^}]+)/.exec(token) ?? [];
  if (!letter) return token;
  const members = POSIX_CLASSES.get(name);
  if (members) return asClass(members, letter === 'P');
  return `\\${letter}{${isProperty(name) ? name : `Script=${name}`}}`;
}

function isProperty(name: string): boolean {
  try {
    return Boolean(new RegExp(`\\p{${name}}`, 'u'));
  } catch {
    return false;
  }
}

/** A pattern, or the members of a class, for exactly this text. */
export function literalPattern(text: string): string {
  return text.replace(/[^\w\x80-\u{10ffff}]/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Fills "$1" and "${name}" in. A backslash makes the next character plain. */
export function withGroups(template: string, groups: (string | undefined)[], named: RegExpExecArray['groups']): string {
  return template.replace(/\\(.)|\$(\d)(\d?)|\$\{(\w+)\}/gs, (_, plain, first, second, name) => {
    if (plain !== undefined) return plain;
    if (name !== undefined) return named?.[name] ?? '';
    const isOneNumber = second !== '' && Number(first + second) < groups.length;
    return isOneNumber ? (groups[Number(first + second)] ?? '') : (groups[Number(first)] ?? '') + second;
  });
}
