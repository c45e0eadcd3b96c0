import { decryptEntry } from '../../bytes/encryption/open-document.js';
import { type Parts, partKey } from '../../bytes/parts.js';
import { type NamedParts, openZipParts } from '../../bytes/salvaged-zip.js';
import { bytesSource, concatenate, type Source } from '../../bytes/source.js';
import { child, elements, parseXml, type XmlElement } from '../../bytes/xml.js';
import { asDamage, damaged, locked, unsupported } from '../../model/errors.js';
import type { Warnings } from '../../model/warnings.js';
import { PREFIXES } from './namespaces.js';

const MANIFEST = 'META-INF/manifest.xml';
/** Since 2024 LibreOffice encrypts the whole package as one entry of another. */
const WHOLE_PACKAGE = 'encrypted-package';

/** The zip of an OpenDocument file, with its entries decrypted. */
export class OdfPackage implements Parts {
  #password = '';

  private constructor(
    private readonly zip: NamedParts,
    private readonly entries: ReadonlyMap<string, XmlElement>,
    private readonly warnings: Warnings,
  ) {}

  /** Throws DocumentError if it is locked and no password fits. */
  static async open(source: Source, passwords: readonly string[], warnings: Warnings): Promise<OdfPackage> {
    const zip = await openZipParts(source, warnings);
    const manifest = zip.has(MANIFEST)
      ? await warnings.sparing(MANIFEST, () => parseXml(zip.chunks(MANIFEST), PREFIXES))
      : undefined;
    const entries = elements(manifest, 'manifest:file-entry').map(
      (entry) => [partKey(entry.attributes['manifest:full-path'] ?? ''), entry] as const,
    );
    const pack = new OdfPackage(zip, new Map(entries), warnings);
    const main = zip.has(WHOLE_PACKAGE) ? WHOLE_PACKAGE : 'content.xml';
    if (!pack.#encryptionOf(main)) return pack;
    if (elements(manifest).some(({ name }) => /encrypted-key|keyinfo/i.test(name))) {
      throw unsupported(
        'The document is encrypted for an OpenPGP key, which no password opens. Save a copy without protection.',
      );
    }
    for (const password of passwords) {
      pack.#password = password;
      const plain = await pack.#decrypted(main);
      if (plain) return main === WHOLE_PACKAGE ? OdfPackage.open(bytesSource(plain), [], warnings) : pack;
    }
    throw locked('OpenDocument file', passwords);
  }

  get names(): string[] {
    return this.zip.writtenNames.filter((name) => !name.endsWith('/'));
  }

  has(name: string): boolean {
    return this.zip.has(name);
  }

  mediaTypeOf(name: string): string {
    return this.entries.get(partKey(name))?.attributes['manifest:media-type'] ?? '';
  }

  async *chunks(name: string): AsyncGenerator<Uint8Array> {
    if (!this.#encryptionOf(name)) return yield* this.zip.chunks(name);
    const plain = await this.#decrypted(name);
    if (!plain) throw damaged(`The part ${name} cannot be decrypted.`);
    yield plain;
  }

  bytes(name: string): Promise<Buffer> {
    return concatenate(this.chunks(name));
  }

  /** A part that the document can do without, or need not have. */
  async xml(name: string): Promise<XmlElement | undefined> {
    const parse = () => parseXml(this.chunks(name), PREFIXES, this.warnings.keepingStartOf(name));
    return this.has(name) ? this.warnings.sparing(name, parse) : undefined;
  }

  #encryptionOf(name: string): XmlElement | undefined {
    return child(this.entries.get(partKey(name)), 'manifest:encryption-data');
  }

  async #decrypted(name: string): Promise<Buffer | undefined> {
    try {
      return await decryptEntry(
        this.#encryptionOf(name) as XmlElement,
        await concatenate(this.zip.chunks(name)),
        this.#password,
      );
    } catch (error) {
      throw asDamage(error, `encrypted part ${name}`);
    }
  }
}
