// NiFi's expression language: text with `${subject:function(argument):…}` in it.
import type { Value } from './values.js';

export interface Call {
  name: string;
  args: Node[];
  position: number;
}

export type Node =
  | { kind: 'constant'; value: Value }
  | { kind: 'joined'; parts: Node[] }
  | { kind: 'name'; name: Node; position: number }
  /** With no subject, the first call makes one. */
  | { kind: 'chain'; subject: Node | undefined; calls: Call[] };

/** The message says where, and holds nothing from a document. */
export class ExpressionError extends Error {
  override readonly name = 'ExpressionError';

  constructor(reason: string, position: number) {
    super(`at position ${position + 1}: ${reason}`);
  }
}

const DEEPEST_NESTING = 100;
const NAME = /[^\s$|{}()[\],:;/*'"]+/y;
const NUMBER = /[+-]?(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?/iy;
const QUOTED = /'(?:\\.|[^\\'])*'|"(?:\\.|[^\\"])*"/sy;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\', '"': '"', "'": "'" };

export function parseExpression(text: string): Node {
  return new Parser(text, (index) => index, 0).template();
}

class Parser {
  #at = 0;

  /** `placeOf` leads from a quoted text back to the expression that it stood in. */
  constructor(
    private readonly text: string,
    private readonly placeOf: (index: number) => number,
    private depth: number,
  ) {}

  template(): Node {
    const parts: Node[] = [];
    const addText = (value: string) => value && parts.push({ kind: 'constant', value });
    const opening = /(\$+)\{/g;
    for (let hit = opening.exec(this.text); hit; hit = opening.exec(this.text)) {
      const dollars = hit[0].length - 1;
      // In quotes, as in replace('${', ''), an opening that nothing closes is plain text.
      if (this.depth > 0 && !this.text.includes('}', hit.index)) break;
      // Each pair of dollar signs stands for one, and one left over opens an expression.
      addText(this.text.slice(this.#at, hit.index) + '$'.repeat(dollars >> 1));
      this.#at = hit.index + dollars - (dollars % 2);
      if (dollars % 2 === 1) parts.push(this.#expression());
      opening.lastIndex = this.#at;
    }
    addText(this.text.slice(this.#at));
    const constants = parts.flatMap((part) => (part.kind === 'constant' ? [part.value] : []));
    return constants.length === parts.length
      ? { kind: 'constant', value: constants.join('') }
      : { kind: 'joined', parts };
  }

  #expression(): Node {
    if (++this.depth > DEEPEST_NESTING) throw this.#fault(`expressions lie more than ${DEEPEST_NESTING} deep`);
    this.#expect('${');
    this.#skipSpace();
    const position = this.placeOf(this.#at);
    const calls: Call[] = [];
    let subject: Node | undefined;
    const quoted = this.#quoted();
    if (quoted) subject = { kind: 'name', name: quoted, position };
    else if (this.#sees('${')) subject = this.#expression();
    else {
      const name = this.#name('a name or a function');
      if (this.#sees('(')) calls.push({ name, args: this.#arguments(), position });
      else subject = { kind: 'name', name: { kind: 'constant', value: name }, position };
    }
    while (this.#takes(':')) {
      this.#skipSpace();
      const call = { position: this.placeOf(this.#at), name: this.#name('a function') };
      calls.push({ ...call, args: this.#arguments() });
    }
    this.#expect('}', '":" or "}"');
    this.depth--;
    return { kind: 'chain', subject, calls };
  }

  #arguments(): Node[] {
    this.#expect('(');
    const args: Node[] = [];
    if (this.#takes(')')) return args;
    do args.push(this.#argument());
    while (this.#takes(','));
    this.#expect(')', '"," or ")"');
    return args;
  }

  #argument(): Node {
    if (this.#sees('${')) return this.#expression();
    if (this.#takes('true')) return { kind: 'constant', value: true };
    if (this.#takes('false')) return { kind: 'constant', value: false };
    const number = this.#read(NUMBER);
    if (number) return { kind: 'constant', value: /[.e]/i.test(number) ? Number(number) : BigInt(number) };
    const quoted = this.#quoted();
    if (!quoted) throw this.#unexpected('a quoted text, a number, true, false or an expression');
    return quoted;
  }

  /** Expressions count inside quotes too. An unknown escape keeps its backslash, so patterns need no doubling. */
  #quoted(): Node | undefined {
    if (!this.#sees("'") && !this.#sees('"')) return undefined;
    const start = this.#at;
    if (!this.#read(QUOTED)) throw this.#fault('this quote is never closed');
    let text = '';
    const places: number[] = [];
    for (let at = start + 1; at < this.#at - 1; at++) {
      places.push(at);
      const escaped = this.text[at] === '\\' ? ESCAPES[this.text.charAt(at + 1)] : undefined;
      text += escaped ?? this.text[at];
      if (escaped) at++;
    }
    const end = this.#at - 1;
    return new Parser(text, (index) => this.placeOf(places[index] ?? end), this.depth).template();
  }

  #name(expected: string): string {
    const name = this.#read(NAME);
    if (!name) throw this.#unexpected(expected);
    return name;
  }

  #read(sticky: RegExp): string | undefined {
    sticky.lastIndex = this.#at;
    const text = sticky.exec(this.text)?.[0];
    this.#at += text?.length ?? 0;
    return text;
  }

  #skipSpace(): void {
    this.#read(/(?:\s|#[^\n]*\n)+/y);
  }

  #sees(token: string): boolean {
    this.#skipSpace();
    return this.text.startsWith(token, this.#at);
  }

  #takes(token: string): boolean {
    if (!this.#sees(token)) return false;
    this.#at += token.length;
    return true;
  }

  #expect(token: string, expected = `"${token}"`): void {
    if (!this.#takes(token)) throw this.#unexpected(expected);
  }

  #unexpected(expected: string): ExpressionError {
    const found = this.#at < this.text.length ? JSON.stringify(this.text[this.#at]) : 'the end';
    return this.#fault(`expected ${expected}, but found ${found}`);
  }

  #fault(reason: string): ExpressionError {
    return new ExpressionError(reason, this.placeOf(this.#at));
  }
}
