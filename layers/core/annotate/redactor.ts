// Redaction of what is not in the text: names, metadata, links and messages.
import type { Match } from '../enrich/entities/entity.js';
import { EntityScanner } from '../enrich/entities/scanner.js';
import { WordIndex } from '../enrich/entities/words.js';
import type { Annotation } from '../model/annotation-options.js';
import type { Metadata } from '../model/metadata.js';
import type { Settings } from '../model/options.js';
import { nearMatches } from './near-matches.js';
import type { Seekers, Seeking } from './seekers.js';

type Range = Pick<Match, 'start' | 'end'>;

/** With fewer letters and digits, what was removed at one place says nothing of where else it stands. */
const SHORTEST_ECHO = 4;
const MOST_REMEMBERED = 10_000;

const isTelling = (text: string) => (text.match(/[\p{L}\p{N}]/gu)?.length ?? 0) >= SHORTEST_ECHO;
const plainly = (text: string) =>
  text
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
    .toLowerCase();

/** For one document. */
export class Redactor {
  readonly #seeking: Seeking;
  readonly #phrases: string[];
  readonly #replacement: string | undefined;
  readonly #known = new Map<string, Range[]>();
  #echoes: { index: WordIndex; whole: string } | undefined;

  constructor(
    annotations: Annotation[],
    seekers: Seekers,
    { limits, redaction }: Pick<Settings, 'limits' | 'redaction'>,
  ) {
    this.#seeking = seekers(({ type }) => type === 'redact', limits);
    this.#phrases = annotations.flatMap(({ type, text }) => (type === 'redact' && text ? text : []));
    this.#replacement = redaction.replacement;
  }

  /** It looks for phrases or entities, which a picture could show anywhere. */
  get seeks(): boolean {
    return this.#seeking.searches.length > 0;
  }

  /** Takes the texts that were removed by their place, since a title or a name may repeat them. */
  learn(removed: string[]): void {
    const lines = removed.flatMap((text) => [text, ...text.split(/[\n\t]/)]).filter(isTelling);
    const terms = lines.map((line) => [line, ''] as const);
    this.#echoes = {
      index: new WordIndex(terms, { ignoreCase: true, wholeWords: true }),
      whole: ` ${removed.map(plainly).join(' \n ')} `,
    };
    this.#known.clear();
  }

  /** The phrases and entities in a text. If a pattern has been given up, that is all of it. */
  find(text: string, isDoubtful = false): Range[] {
    const scanner = new EntityScanner(this.#seeking.searches, []);
    const near = isDoubtful ? this.#phrases.flatMap((phrase) => nearMatches(text, phrase)) : [];
    const found = [...scanner.add(text), ...scanner.finish(), ...near];
    return this.#seeking.hasGivenUp() ? [{ start: 0, end: text.length }] : found;
  }

  /** What stands for a text that is removed. Lines and columns stay as they are. */
  mask(text: string): string {
    return this.#replacement ?? text.replace(/[^\n\t]/g, '█');
  }

  get keepsLength(): boolean {
    return this.#replacement === undefined;
  }

  /** Also percent-encoded, as in an address. */
  isIn(text: string | undefined): boolean {
    if (!text) return false;
    const decoded = text.replace(/(%[\da-f]{2})+/gi, (bytes) =>
      Buffer.from(bytes.replaceAll('%', ''), 'hex').toString(),
    );
    return this.#rangesIn(text).length > 0 || (decoded !== text && this.isIn(decoded));
  }

  text(given: string): string {
    if (this.#echoes && isTelling(given) && this.#echoes.whole.includes(` ${plainly(given)} `)) return this.mask(given);
    let [text, done] = ['', 0];
    for (const { start, end } of this.#rangesIn(given)) {
      text += given.slice(done, start) + this.mask(given.slice(start, end));
      done = end;
    }
    text += given.slice(done);
    return text.includes('%') && this.isIn(text) ? this.mask(given) : text;
  }

  /** For the caller's own HTML or XML, whose tags must stay as they are. */
  markup(given: string): string {
    return given.replace(/<[^<>]*>|[^<]+/g, (part) =>
      part.startsWith('<')
        ? part.replace(/(["'])(.*?)\1/gs, (_, quote, value) => quote + this.text(value) + quote)
        : this.text(part),
    );
  }

  /** A warning or an error may quote a name, or what a parser choked on. */
  withMessage<Told extends { message: string }>(told: Told): Told {
    return { ...told, message: this.text(told.message) };
  }

  /** Every string in it, at any depth. The names of its fields are ours, and stay. */
  values<Value>(value: Value): Value {
    if (typeof value === 'string') return this.text(value) as Value;
    if (Array.isArray(value)) return value.map((item) => this.values(item)) as Value;
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, this.values(field)])) as Value;
  }

  /** Names and values that a document or an uploader chose. A number may be that of a card. */
  fields<Value extends string | number | boolean>(fields: Record<string, Value>): Record<string, Value | string> {
    const clean = new Map<string, Value | string>();
    for (const [given, value] of Object.entries(fields)) {
      const [masked, written] = [this.text(given), this.text(String(value))];
      let name = masked;
      for (let count = 2; clean.has(name); count++) name = `${masked} ${count}`;
      clean.set(name, written === String(value) || typeof value === 'boolean' ? value : written);
    }
    return Object.fromEntries(clean);
  }

  metadata({ custom, customTypes, ...standard }: Metadata): Metadata {
    const clean = this.fields(custom);
    const types = Object.entries(customTypes ?? {}).filter(([name]) => clean[name] === custom[name]);
    return { ...this.values(standard), custom: clean, ...(customTypes && { customTypes: Object.fromEntries(types) }) };
  }

  /** In order, and apart. The same fonts and links come by again and again. */
  #rangesIn(text: string): Range[] {
    const known = this.#known.get(text);
    if (known) return known;
    const ranges: Range[] = [];
    const found = [...this.find(text), ...(this.#echoes?.index.find(text) ?? [])].sort((a, b) => a.start - b.start);
    for (const { start, end } of found) {
      const last = ranges.at(-1);
      if (last && start <= last.end) last.end = Math.max(last.end, end);
      else ranges.push({ start, end });
    }
    if (this.#known.size >= MOST_REMEMBERED) this.#known.clear();
    this.#known.set(text, ranges);
    return ranges;
  }
}
