import { readdirSync, statSync } from 'node:fs';
import * as v from 'valibot';
import { parseSavedJson } from '../bytes/saved-json.js';
import { readAll, type Source, withFileSource } from '../bytes/source.js';
import { readText } from '../bytes/text.js';
import { declaredXmlEncoding } from '../bytes/xml-declaration.js';
import { messageOf, OptionsError } from '../model/errors.js';
import { Warnings } from '../model/warnings.js';

const MOST_FAULTS_SHOWN = 10;

/** Reads the files that the options name, in whatever encoding they were saved. Each OptionsError names its file. */
export class ConfigurationFiles {
  /** One for each file whose encoding is in doubt. */
  readonly doubts: string[] = [];
  readonly #stamps = new Map<string, string | undefined>();

  /** Whether every file that was read or looked for is as it was. */
  get areUnchanged(): boolean {
    return [...this.#stamps].every(([path, stamp]) => stampOf(path) === stamp);
  }

  has(path: string): boolean {
    if (!this.#stamps.has(path)) this.#stamps.set(path, stampOf(path));
    return this.#stamps.get(path)?.startsWith('file') === true;
  }

  /** None if there is no such folder. */
  namesIn(folder: string): string[] {
    this.has(folder);
    return this.#stamps.get(folder)?.startsWith('folder') ? readdirSync(folder).sort() : [];
  }

  async use<Result>(path: string, read: (source: Source) => Promise<Result>): Promise<Result> {
    if (!this.has(path)) throw new OptionsError(`${path}: There is no such file.`);
    try {
      return await withFileSource({ path }, read);
    } catch (error) {
      throw new OptionsError(`${path}: ${messageOf(error)}`);
    }
  }

  bytes(path: string): Promise<Buffer> {
    return this.use(path, readAll);
  }

  text(path: string): Promise<string> {
    return this.use(path, (source) => this.#textOf(source));
  }

  /** The schema's messages complete "x must be …". */
  json<Schema extends v.GenericSchema>(path: string, schema: Schema): Promise<v.InferOutput<Schema>> {
    return this.use(path, async (source) => {
      const result = v.safeParse(schema, parseSavedJson(await this.#textOf(source)));
      if (result.success) return result.output;
      throw new OptionsError(result.issues.slice(0, MOST_FAULTS_SHOWN).map(describe).join('\n'));
    });
  }

  async #textOf(source: Source): Promise<string> {
    const warnings = new Warnings();
    const { text, encoding } = await readText(
      source,
      { declared: declaredXmlEncoding(await source.read(0, 200)) },
      warnings,
    );
    this.doubts.push(...doubtsOf(source.name, encoding, warnings));
    return text;
  }
}

/** In place of the warnings of a document, whose remedy is another. */
export function doubtsOf(name: string, encoding: string, warnings: Warnings): string[] {
  const doubt = `${name} has bytes that are not UTF-8, and was read as ${encoding}. If it looks garbled, save it as UTF-8.`;
  return warnings.list().length > 0 ? [doubt] : [];
}

function stampOf(path: string): string | undefined {
  try {
    const found = statSync(path);
    if (!found.isFile() && !found.isDirectory()) return undefined;
    return [found.isFile() ? 'file' : 'folder', found.size, found.mtimeMs, found.ctimeMs, found.ino].join();
  } catch {
    return undefined;
  }
}

function describe(issue: v.BaseIssue<unknown>): string {
  const place = v.getDotPath(issue)?.replace(/\.(\d+)/g, '[$1]') ?? 'The file';
  if (issue.path?.at(-1)?.origin === 'key') return `${place} is ${issue.expected === 'never' ? 'unknown' : 'missing'}.`;
  if (issue.type === 'raw_check') return `${place} ${issue.message}.`;
  return `${place} must be ${issue.message}${issue.kind === 'schema' ? `, not ${issue.received}` : ''}.`;
}
