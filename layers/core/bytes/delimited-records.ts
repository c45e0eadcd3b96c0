// Splits delimited text. Libraries for it lose the rest of a file to one quote that is never closed.

/** A quote that is still open after this many characters was not meant as one. */
const LONGEST_QUOTED_FIELD = 1 << 22;

interface Field {
  value: string;
  /** Of the delimiter or line end that follows it. */
  end: number;
}

export class RecordSplitter {
  #text = '';
  #at = 0;
  #isWhole = false;

  constructor(private readonly delimiter: string) {}

  /** The records that are complete with this chunk. An empty line is a record of one empty field. */
  *add(chunk: string, isLast = false): Generator<string[]> {
    this.#text = this.#text.slice(this.#at) + chunk;
    this.#at = 0;
    this.#isWhole = isLast;
    if (isLast && this.#text && !this.#text.endsWith('\n')) this.#text += '\n';
    for (let record = this.#next(); record; record = this.#next()) yield record;
  }

  #next(): string[] | undefined {
    const lineEnd = this.#text.indexOf('\n', this.#at);
    if (lineEnd < 0) return undefined;
    const line = this.#text.slice(this.#at, lineEnd);
    if (!line.includes('"')) {
      this.#at = lineEnd + 1;
      return line.split(this.delimiter);
    }
    const record: string[] = [];
    for (let at = this.#at; ; ) {
      const field = this.#field(at);
      if (!field) return undefined;
      record.push(field.value);
      at = field.end + 1;
      if (this.#text[field.end] !== '\n') continue;
      this.#at = at;
      return record;
    }
  }

  /** Nothing if more text is needed to tell. */
  #field(start: number): Field | undefined {
    const text = this.#text;
    const opening = this.#afterSpaces(start);
    if (text[opening] === '"') {
      let closing = text.indexOf('"', opening + 1);
      while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
      const end = closing < 0 ? text.length : this.#afterSpaces(closing + 1);
      if (end === text.length && !this.#isWhole && text.length - start < LONGEST_QUOTED_FIELD) return undefined;
      if (this.#isEnd(end)) return { value: text.slice(opening + 1, closing).replaceAll('""', '"'), end };
      const loose = this.#looselyQuoted(opening);
      if (loose) return loose;
    }
    let end = start;
    while (end < text.length && !this.#isEnd(end)) end++;
    return end < text.length ? { value: text.slice(start, end), end } : undefined;
  }

  /** Some programs leave the quotes inside a field single, or put a backslash before them. */
  #looselyQuoted(opening: number): Field | undefined {
    const text = this.#text;
    for (let at = opening + 1; at < text.length && text[at] !== '\n'; at++) {
      if (text[at] !== '"' || text[at - 1] === '\\') continue;
      if (this.#isEnd(at + 1)) return { value: text.slice(opening + 1, at).replace(/["\\]"/g, '"'), end: at + 1 };
      if (text[at - 1] === this.delimiter) break;
    }
    return undefined;
  }

  #afterSpaces(start: number): number {
    let at = start;
    while (this.#text[at] === ' ' && this.delimiter !== ' ') at++;
    return at;
  }

  #isEnd(at: number): boolean {
    return this.#text[at] === this.delimiter || this.#text[at] === '\n';
  }
}
