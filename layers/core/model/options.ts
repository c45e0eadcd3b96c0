import { closest } from 'fastest-levenshtein';
import * as v from 'valibot';
import { isKnownEncoding } from '../bytes/encodings.js';
import { languageFile } from '../bytes/ocr-languages.js';
import { isFormatId } from '../identify/formats.js';
import { OptionsError } from './errors.js';
import type { CustomType } from './metadata.js';
import { pageSelection } from './page-selection.js';

export const outputNames = ['text', 'markdown', 'html', 'json', 'thumbnail', 'changes', 'images', 'pdf'] as const;

export type OutputName = (typeof outputNames)[number];

function inRange(least: number, most: number) {
  const allowed = `a whole number ${most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`}`;
  return v.pipe(v.number(allowed), v.integer(allowed), v.minValue(least, allowed), v.maxValue(most, allowed));
}

function wholeNumber(least: number, most: number, fallback: number) {
  return v.optional(inRange(least, most), fallback);
}

function oneOf<const Names extends readonly string[]>(names: Names) {
  return v.picklist(names, `one of ${names.join(', ')}`);
}

const UNBOUNDED = Number.MAX_SAFE_INTEGER;
const A_WEEK_IN_SECONDS = 604_800;

/** An object of options, which may be left out. valibot alone would take a list for one. */
function group<const Entries extends v.ObjectEntries>(entries: Entries) {
  const schema = v.strictObject(entries, 'an object');
  type Input = v.InferInput<typeof schema>;
  return v.optional(
    v.pipe(
      v.custom<Input>((value) => !Array.isArray(value), 'an object'),
      schema,
    ),
    {} as Input,
  );
}

const text = v.string('a string');
const texts = v.array(text, 'a list of strings');

const revisionMarkupEntries = {
  title: v.optional(v.array(oneOf(['prefix', 'author', 'date']), 'a list'), ['prefix', 'author', 'date']),
  insertedPrefix: v.optional(text, 'Inserted:'),
  deletedPrefix: v.optional(text, 'Deleted:'),
  styles: v.optional(texts, []),
  summaryStart: v.optional(text),
  summaryEnd: v.optional(text),
};

const PROPERTY_TYPES = ['text', 'integer', 'number', 'boolean', 'date'];

const pdfEntries = {
  order: v.optional(oneOf(['auto', 'ltr', 'rtl', 'raw']), 'auto'),
  hyphens: v.optional(oneOf(['join', 'keep', 'remove']), 'join'),
  rotatedText: v.optional(oneOf(['in-place', 'page-end']), 'in-place'),
  outsideText: v.optional(oneOf(['omit', 'keep']), 'omit'),
  bookmarks: v.optional(v.boolean('true or false'), true),
  propertyTypes: v.optional(
    v.custom<Record<string, CustomType>>(
      (value) => isStringRecord(value) && Object.values(value as object).every((type) => PROPERTY_TYPES.includes(type)),
      `an object whose values are ${PROPERTY_TYPES.join(', ')}`,
    ),
    {},
  ),
};

const hiddenTextEntries = {
  opacity: wholeNumber(0, 100, 55),
  toggle: v.optional(text),
};

const imagesEntries = {
  format: v.optional(oneOf(['png', 'jpeg', 'tiff', 'gif', 'bmp', 'jp2', 'webp']), 'png'),
  dpi: v.optional(inRange(1, 2400)),
  maxWidth: v.optional(inRange(1, UNBOUNDED)),
  maxHeight: v.optional(inRange(1, UNBOUNDED)),
  quality: wholeNumber(1, 100, 85),
  color: v.optional(oneOf(['color', 'gray', 'black-and-white']), 'color'),
  dither: v.optional(v.boolean('true or false'), false),
  multiPage: v.optional(v.boolean('true or false'), false),
};

const thumbnailEntries = { size: wholeNumber(16, 4096, 256) };

const languageAllowed = "Tesseract's name of a language, such as eng, deu or chi_sim";

const pagesAllowed = 'a list of pages, such as "1-3,7", "10-" or "except 1-3"';

const limitsEntries = {
  depth: wholeNumber(0, 50, 10),
  members: wholeNumber(0, UNBOUNDED, 1_000_000),
  unpackedBytes: wholeNumber(0, UNBOUNDED, 50_000_000_000),
  pixels: wholeNumber(1, UNBOUNDED, 500_000_000),
  seconds: wholeNumber(1, A_WEEK_IN_SECONDS, 840),
  memoryMegabytes: wholeNumber(128, 1_048_576, 2048),
  libreOfficeMegabytes: wholeNumber(128, 1_048_576, 3072),
};

const encodingAllowed = 'the name of a character encoding, such as utf-8, windows-1252 or shift_jis';

export const FORMAT_ALLOWED = 'the id of a format, as "docmill formats" lists them';

const optionsSchema = v.strictObject(
  {
    outputs: v.optional(v.pipe(v.array(oneOf(outputNames), 'a list of outputs'), v.transform(inStandardOrder)), [
      'text',
      'markdown',
      'thumbnail',
    ]),
    pictures: v.optional(oneOf(['files', 'embed', 'omit']), 'files'),
    encoding: v.optional(v.pipe(v.string(encodingAllowed), v.check(isKnownEncoding, encodingAllowed))),
    passwords: v.optional(texts, []),
    fallbackFormat: v.optional(v.pipe(v.string(FORMAT_ALLOWED), v.guard(isFormatId, FORMAT_ALLOWED))),
    originals: v.optional(v.boolean('true or false'), false),
    pages: v.optional(
      v.pipe(
        v.string(pagesAllowed),
        v.check((pages) => pageSelection(pages) !== undefined, pagesAllowed),
      ),
    ),
    pdf: group(pdfEntries),
    images: group(imagesEntries),
    thumbnail: group(thumbnailEntries),
    renderer: v.optional(oneOf(['auto', 'typesetter']), 'auto'),
    paper: v.optional(oneOf(['a4', 'letter']), 'a4'),
    ocr: v.optional(oneOf(['off', 'auto', 'always']), 'off'),
    ocrLanguages: v.optional(
      v.pipe(
        v.array(
          v.pipe(v.string(languageAllowed), v.regex(/^[a-z]{3}(_[a-z]+)*$/, languageAllowed)),
          'a list of languages',
        ),
        v.minLength(1, 'a list of at least one language'),
      ),
      ['eng'],
    ),
    hiddenText: group(hiddenTextEntries),
    revisions: v.optional(oneOf(['accept', 'reject', 'show']), 'accept'),
    revisionMarkup: group(revisionMarkupEntries),
    // Not v.record, which drops keys such as "constructor" without a word.
    fields: v.optional(v.custom<Record<string, string>>(isStringRecord, 'an object whose values are strings'), {}),
    limits: group(limitsEntries),
  },
  'an object',
);

/** The options as a user writes them: in the configuration file, the construct's prop or a call. */
export type Options = v.InferInput<typeof optionsSchema>;

/** The options after validation, with every default filled in. */
export type Settings = v.InferOutput<typeof optionsSchema>;

export type Limits = Settings['limits'];

export type RevisionMode = Settings['revisions'];

/** More than a thumbnail is to be drawn. */
export function needsAllPages({ outputs }: Settings): boolean {
  return outputs.includes('images') || outputs.includes('pdf');
}

function inStandardOrder(outputs: OutputName[]): OutputName[] {
  return outputNames.filter((name) => outputs.includes(name));
}

export function isStringRecord(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return Object.values(value).every((field) => typeof field === 'string');
}

/** Validates the options. Throws OptionsError with one line for each fault. */
export function parseOptions(options: unknown = {}): Settings {
  if (Array.isArray(options)) throw new OptionsError('The options must be an object, not a list.');
  const result = v.safeParse(optionsSchema, options);
  if (!result.success) throw new OptionsError([...new Set(result.issues.map(describe))].join('\n'));
  const { outputs, revisions, images, ocr, ocrLanguages } = result.output;
  if (outputs.includes('changes') && revisions !== 'show') {
    throw new OptionsError(`The output changes needs the option revisions to be show, not ${revisions}.`);
  }
  if (images.multiPage && images.format !== 'tiff')
    throw new OptionsError(`The option images.multiPage needs images.format to be tiff, not ${images.format}.`);
  if (ocr !== 'off') ocrLanguages.forEach(languageFile);
  return result.output;
}

function describe(issue: v.BaseIssue<unknown>): string {
  const path = v.getDotPath(issue);
  if (!path) return `The options must be ${issue.message}, not ${issue.received}.`;
  if (issue.type === 'strict_object' && issue.expected === 'never') {
    const siblings = innerNames.filter((name) => name.startsWith(`${path.split('.')[0]}.`));
    const known = siblings.length > 0 ? siblings : [...Object.keys(optionsSchema.entries), ...innerNames];
    const key = String(issue.input).toLowerCase();
    const misplaced = known.find((name) => name.toLowerCase().endsWith(`.${key}`));
    return `Unknown option "${path}". The nearest known one is "${misplaced ?? closest(path, known)}".`;
  }
  const given = path.startsWith('passwords') || issue.type === 'custom' ? '' : `, not ${issue.received}`;
  return `The option ${path.replace(/\.(\d+)/g, '[$1]')} must be ${issue.message}${given}.`;
}

const innerNames = Object.entries({
  limits: limitsEntries,
  pdf: pdfEntries,
  images: imagesEntries,
  thumbnail: thumbnailEntries,
  hiddenText: hiddenTextEntries,
  revisionMarkup: revisionMarkupEntries,
}).flatMap(([outer, entries]) => Object.keys(entries).map((name) => `${outer}.${name}`));
