// PDFium reads and draws the pages, being several times faster. pdfjs-dist reads the rest, and stands in for it.
import { PdfiumFile } from '../../bytes/pdfium.js';
import type { Source } from '../../bytes/source.js';
import type { Document, Font, Section } from '../../model/document.js';
import { DocumentError, damaged, isSystemFault } from '../../model/errors.js';
import type { Member } from '../../model/member.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { drawPdfPage } from '../../render/pdf-page.js';
import { readAnnotations, readAttachments, readBookmarks } from './extras.js';
import type { PageContent } from './page-content.js';
import { paragraphsOfLines } from './paragraphs.js';
import { readPdfiumPage } from './pdfium-page.js';
import { openWithPdfjs, type PdfjsFile } from './pdfjs.js';
import { readPdfjsPage } from './pdfjs-page.js';
import { readProperties } from './properties.js';

export async function read(source: Source, { passwords }: Settings): Promise<Document> {
  const pdfium = await PdfiumFile.open(source, passwords).catch(unlessDamaged);
  const pdfjs = await openWithPdfjs(source, pdfium ? [pdfium.password] : passwords).catch((error: unknown) => {
    if (pdfium && error instanceof DocumentError) return undefined;
    pdfium?.close();
    throw error;
  });
  const reading = new PdfReading(pdfium, pdfjs);
  const properties = await reading.fromPdfjs('metadata', (file) => readProperties(file, reading.warnings));
  return {
    metadata: { custom: {}, ...properties, pageCount: reading.pageCount },
    warnings: reading.warnings,
    fonts: reading.fonts,
    sections: reading.pages(),
    members: reading.members(),
    drawPage: async (index, maxPixels) => {
      if (!pdfium) throw damaged('The PDF is too damaged to be drawn.');
      return drawPdfPage(pdfium, index, maxPixels);
    },
    close: async () => {
      pdfium?.close();
      await pdfjs?.loadingTask.destroy();
    },
  };
}

function unlessDamaged(error: unknown): undefined {
  if (error instanceof DocumentError && error.code === 'damaged') return undefined;
  throw error;
}

class PdfReading {
  readonly warnings = new Warnings();
  readonly fonts = new Map<string, Font>();
  readonly pageCount: number;
  readonly #attachedToPages: Member[] = [];

  constructor(
    private readonly pdfium: PdfiumFile | undefined,
    private readonly pdfjs: PdfjsFile | undefined,
  ) {
    this.pageCount = pdfium?.pageCount ?? pdfjs?.numPages ?? 0;
    if (!pdfium) this.warnings.add('damaged-part', 'The PDF is damaged. Its text was recovered as far as possible.');
  }

  /** A damaged part costs only that part. */
  async fromPdfjs<Part>(what: string, readPart: (file: PdfjsFile) => Promise<Part>): Promise<Part | undefined> {
    try {
      if (this.pdfjs) return await readPart(this.pdfjs);
    } catch (error) {
      if (isSystemFault(error)) throw error;
    }
    this.warnings.add('damaged-part', `The PDF is damaged, so its ${what}, if it has any, could not be read.`);
    return undefined;
  }

  async *pages(): AsyncGenerator<Section> {
    if (this.pageCount === 0) throw damaged('The PDF has no pages.');
    for (let index = 0; index < this.pageCount; index++) {
      const section = await this.#page(index);
      if (index === this.pageCount - 1)
        section.blocks.push(...((await this.fromPdfjs('bookmarks', readBookmarks)) ?? []));
      yield section;
    }
  }

  async *members(): AsyncGenerator<Member> {
    yield* (await this.fromPdfjs('attachments', readAttachments)) ?? [];
    yield* this.#attachedToPages;
  }

  async #page(index: number): Promise<Section> {
    const page = index + 1;
    const content = await this.#content(index);
    if (!content) {
      this.warnings.add('damaged-part', 'A page is damaged, and could not be read.', page);
      return { type: 'page', blocks: [] };
    }
    for (const font of content.fonts)
      if (this.fonts.get(font.name)?.embedded !== false) this.fonts.set(font.name, font);
    this.#warnOf(content, page);
    const annotations = content.mayHaveAnnotations
      ? await this.fromPdfjs('annotations', (file) => readAnnotations(file, index))
      : undefined;
    this.#attachedToPages.push(...(annotations?.members ?? []));
    return {
      type: 'page',
      size: { width: content.width, height: content.height, unit: 'pt' },
      blocks: [...paragraphsOfLines(content.lines, page), ...(annotations?.blocks ?? [])],
    };
  }

  async #content(index: number): Promise<PageContent | undefined> {
    const { pdfium, pdfjs } = this;
    const content = pdfium && (await readPdfiumPage(pdfium, index).catch(unlessDamaged));
    return content ?? (pdfjs && (await readPdfjsPage(pdfjs, index).catch(unlessDamaged)));
  }

  #warnOf({ lines, hasMarks, hasPictures, hasUnmappedGlyphs }: PageContent, page: number): void {
    if (lines.length === 0 && hasMarks) {
      this.warnings.add(
        'no-text-layer',
        'A page has no text, only a scan or a drawing. Any words in it need OCR.',
        page,
      );
    } else if (hasPictures) {
      this.warnings.add('pictures-not-extracted', 'Pictures on PDF pages are not carried into the outputs.', page);
    }
    if (hasUnmappedGlyphs) {
      this.warnings.add(
        'no-unicode-map',
        'A font does not say which characters it draws, so some text may be wrong.',
        page,
      );
    }
  }
}
