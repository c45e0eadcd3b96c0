import { posix } from 'node:path';
import { isCompoundFile, openCompoundFile } from '../../bytes/compound-file.js';
import { OfficePackage, Relationships } from '../../bytes/office-package.js';
import type { Parts } from '../../bytes/parts.js';
import { openZipParts } from '../../bytes/salvaged-zip.js';
import { asBuffer, type Source } from '../../bytes/source.js';
import type { XmlElement } from '../../bytes/xml.js';
import type { Block, Picture } from '../../model/document.js';
import { DocumentError } from '../../model/errors.js';
import type { Formula } from '../../model/formula.js';
import type { Member } from '../../model/member.js';
import type { Metadata } from '../../model/metadata.js';
import { Warnings } from '../../model/warnings.js';
import { equationOfObject } from '../math/equation-editor.js';
import { embeddedMembers } from './embedded.js';
import { warnOfControls, warnOfMacros, warnOfMissingPicture } from './notices.js';
import { packageProperties } from './properties.js';

const LARGEST_EQUATION_BYTES = 1 << 17;

/** "slide2" before "slide10". */
export function byNumberedName(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true });
}

/** What DOCX, XLSX and PPTX share: parts that may be missing or damaged, properties, and embedded documents. */
export class OfficeFile {
  readonly pack: OfficePackage;
  /** By part name, with the picture that stands for each. */
  readonly embedded = new Map<string, Picture | undefined>();

  constructor(
    parts: Parts,
    readonly warnings: Warnings,
  ) {
    this.pack = new OfficePackage(parts);
  }

  static async ofZip(source: Source): Promise<OfficeFile> {
    const warnings = new Warnings();
    return new OfficeFile(await openZipParts(source, warnings), warnings);
  }

  /** The package relationships name the main part, which need not have its `usualName`. */
  async open(usualName: string): Promise<{ main: OfficePart; metadata: Metadata }> {
    const root = await this.relationships('');
    const main = await this.part(root.parts('officeDocument')[0] ?? usualName);
    if (main.relationships.parts('vbaProject').length > 0) warnOfMacros(this.warnings);
    const related = (...kinds: string[]) => this.xml(root.parts(...kinds)[0]);
    const metadata = packageProperties(
      await related('core-properties'),
      await related('extended-properties', 'extendedProperties'),
      await related('custom-properties', 'customProperties'),
    );
    return { main, metadata };
  }

  /** A part that the document can do without. Of one that breaks off, what is there is kept. */
  async xml(name: string | undefined): Promise<XmlElement | undefined> {
    if (name === undefined) return undefined;
    return this.warnings.sparing(name, () => this.pack.xml(name, this.warnings.keepingStartOf(name)));
  }

  async relationships(name: string): Promise<Relationships> {
    const what = `What ${name || 'the file'} links to`;
    return (await this.warnings.sparing(what, () => this.pack.relationships(name))) ?? new Relationships();
  }

  /** Reads ahead what the part's content refers to, so that reading a paragraph never waits. */
  async part(name: string): Promise<OfficePart> {
    const part = new OfficePart(this, name, await this.relationships(name));
    const { relationships } = part;
    for (const graphic of relationships.parts('chart', 'chartEx', 'diagramData')) {
      const own = await this.relationships(graphic);
      const roots = [await this.xml(graphic), await this.xml(own.parts('chartUserShapes')[0])];
      // Charts need number formats, which most texts and slides can do without.
      const { graphicBlocks } = await import('./drawing/graphics.js');
      part.graphics.set(graphic, () =>
        graphicBlocks(
          roots.filter((root) => root !== undefined),
          this.warnings,
        ),
      );
      this.#noteEmbedded(own.parts('package', 'oleObject'));
    }
    for (const object of relationships.parts('oleObject')) {
      const formula = await this.#equation(object);
      if (formula) part.equations.set(object, formula);
    }
    if (relationships.parts('control').length > 0) warnOfControls(this.warnings);
    const others = relationships.parts('oleObject', 'package', 'aFChunk', 'video', 'audio', 'media');
    this.#noteEmbedded(others.filter((object) => !part.equations.has(object)));
    return part;
  }

  /** Of the parts that have been opened, so only after the text. */
  async *members(): AsyncGenerator<Member> {
    // Office numbers the parts as they were added, and lists them in no order.
    for (const [part, preview] of [...this.embedded].sort(([a], [b]) => byNumberedName(a, b))) {
      const name = posix.basename(part);
      const head = await this.#head(part, 8);
      if (head && isCompoundFile(head)) {
        yield* embeddedMembers([{ name, preview, load: () => this.pack.bytes(part) }], this.warnings);
      } else {
        yield { name, content: () => this.pack.parts.chunks(part) };
      }
    }
  }

  #noteEmbedded(parts: string[]): void {
    for (const part of parts) if (!this.embedded.has(part)) this.embedded.set(part, undefined);
  }

  /** At least `length` bytes, if there are that many. Nothing if the part is damaged, which its member will say. */
  async #head(part: string, length: number): Promise<Buffer | undefined> {
    let head = Buffer.alloc(0);
    try {
      for await (const chunk of this.pack.parts.chunks(part)) {
        head = Buffer.concat([head, asBuffer(chunk)]);
        if (head.length >= length) break;
      }
      return head;
    } catch (error) {
      if (error instanceof DocumentError) return undefined;
      throw error;
    }
  }

  async #equation(part: string): Promise<Formula | undefined> {
    const head = await this.#head(part, LARGEST_EQUATION_BYTES);
    const couldBe = head && head.length < LARGEST_EQUATION_BYTES && isCompoundFile(head);
    return couldBe ? equationOfObject(await openCompoundFile(head)) : undefined;
  }
}

/** A part with content in it, and what that refers to by the ids of relationships. */
export class OfficePart {
  readonly graphics = new Map<string | undefined, () => Block[]>();
  readonly equations = new Map<string | undefined, Formula>();

  constructor(
    readonly file: OfficeFile,
    readonly name: string,
    readonly relationships: Relationships,
  ) {}

  /** The first part that is related in this way. */
  related(kind: string): Promise<XmlElement | undefined> {
    return this.file.xml(this.relationships.parts(kind)[0]);
  }

  address(id: string | undefined): string | undefined {
    const related = this.relationships.get(id);
    return related?.external ? related.target : undefined;
  }

  picture(id: string | undefined): Pick<Picture, 'load' | 'link'> {
    const { pack, warnings } = this.file;
    const related = this.relationships.get(id);
    if (related?.external) return { link: related.target };
    if (related && pack.parts.has(related.target)) return { load: () => pack.bytes(related.target) };
    warnOfMissingPicture(warnings);
    return {};
  }

  /** The text of a chart or of SmartArt. */
  graphic(id: string | undefined): Block[] {
    return this.graphics.get(this.relationships.part(id))?.() ?? [];
  }

  /** Takes note of an embedded object's picture. Returns the object's formula if it is an equation. */
  object(id: string | undefined, preview: Picture | undefined): Formula | undefined {
    const part = this.relationships.part(id);
    if (part && this.file.embedded.has(part)) this.file.embedded.set(part, preview);
    return this.equations.get(part);
  }
}
