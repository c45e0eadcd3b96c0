// An item's strings are UTF-16, or in a code page that it names in up to three ways, or in none.
import { isAscii, isUtf8 } from 'node:buffer';
import type { Warnings } from '../../model/warnings.js';
import { guessCodePage } from '../code-page-guess.js';
import { codePageOfLanguage, encodingOfCodePage, WESTERN } from '../code-pages.js';
import { decode } from '../encodings.js';
import { integerOf, MULTIPLE, type Properties, type PropertyKey, TYPE } from './message.js';
import { MESSAGE } from './tags.js';

const UTF_8 = 65001;
/** For each of Windows' code pages, those of the Internet whose mail Outlook stores in it. */
const WINDOWS_CODE_PAGES = new Map(
  Object.entries({
    874: [],
    932: [20932, 50220, 50221, 50222, 51932],
    936: [20936, 52936, 54936],
    949: [50225, 51949],
    950: [],
    1250: [28592],
    1251: [20866, 21866, 28595],
    1252: [28591, 28605],
    1253: [28597],
    1254: [28599],
    1255: [28598, 38598],
    1256: [28596],
    1257: [28594, 28603],
    1258: [],
  }).flatMap(([windows, others]) => [Number(windows), ...others].map((other) => [other, Number(windows)] as const)),
);

export class Texts {
  #encoding: string | undefined;

  /** `chosen` is the user's word, which goes before the item's own. */
  constructor(
    private readonly message: Properties,
    private readonly chosen: string | undefined,
    private readonly warnings: Warnings,
  ) {}

  /** Nothing if it is missing or blank. */
  one(key: PropertyKey, properties = this.message): string | undefined {
    return this.all(key, properties)[0];
  }

  all(key: PropertyKey, properties = this.message): string[] {
    const { type = 0, values = [] } = properties.get(key) ?? {};
    if (![TYPE.string, TYPE.string8].includes(type & ~MULTIPLE)) return [];
    return values
      .map((bytes) => ((type & ~MULTIPLE) === TYPE.string ? bytes.toString('utf16le') : this.decode(bytes)))
      .map((text) => text.replaceAll('\0', '').toWellFormed())
      .filter((text) => text.trim() !== '');
  }

  decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    // Outlook says UTF-8 of a mail that came as that, and stores it in Windows' code page all the same.
    const maybeUtf8 = [MESSAGE.codePage, MESSAGE.internetCodePage].some(
      (key) => integerOf(this.message, key) === UTF_8,
    );
    if (maybeUtf8 && isUtf8(bytes)) return bytes.toString();
    this.#encoding ??= this.chosen ?? this.#declared() ?? this.#guess(bytes);
    return decode(bytes, this.#encoding);
  }

  #declared(): string | undefined {
    const windows = (key: number) => WINDOWS_CODE_PAGES.get(integerOf(this.message, key) ?? 0);
    const [internet, locale] = [windows(MESSAGE.internetCodePage), integerOf(this.message, MESSAGE.locale)];
    const byLocale = locale ? codePageOfLanguage(locale) : undefined;
    // Western is what both are when nobody has set them.
    const codePage =
      windows(MESSAGE.codePage) ?? (internet === WESTERN ? (byLocale ?? internet) : (internet ?? byLocale));
    return codePage === undefined ? undefined : encodingOfCodePage(codePage);
  }

  #guess(bytes: Buffer): string {
    const others = [...this.message.values()]
      .filter(({ type }) => type === TYPE.string8)
      .flatMap(({ values }) => values);
    const texts = [bytes, ...others].filter((text) => !isAscii(text)).map((text) => text.subarray(0, 8192));
    const sample = Buffer.concat(texts.flatMap((text) => [text.filter(Boolean), Buffer.from('\n')]));
    const encoding = texts.every((text) => isUtf8(text)) ? 'utf-8' : guessCodePage(sample);
    this.warnings.add(
      'encoding-guessed',
      `The item does not name its code page; it was read as ${encoding}. If it looks garbled, set the option encoding.`,
    );
    return encoding;
  }
}
