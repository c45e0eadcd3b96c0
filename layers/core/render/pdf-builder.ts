// Just enough of PDF's syntax for pages of pictures and hidden text.
import { deflateSync } from 'node:zlib';
import type { Size } from '../model/pages.js';

export interface PageParts {
  /** Entries of the page's resource dictionary. */
  resources: string;
  content: string;
}

export function pdfNumbers(...values: number[]): string {
  return values.map((value) => Number(value.toFixed(3))).join(' ');
}

const PAGE_TREE = '1 0 R';

export class PdfBuilder {
  readonly #objects: Uint8Array[][] = [[]];
  readonly #pages: string[] = [];

  /** Returns a reference to it. */
  object(...parts: (string | Uint8Array)[]): string {
    return `${this.#objects.push(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)))} 0 R`;
  }

  /** `entries` name the filter, if the bytes have one. */
  stream(entries: string, bytes: Uint8Array): string {
    return this.object(`<<${entries}/Length ${bytes.length}>>stream\n`, bytes, '\nendstream');
  }

  deflated(entries: string, bytes: string | Uint8Array): string {
    return this.stream(`${entries}/Filter/FlateDecode`, deflateSync(bytes));
  }

  page({ width, height }: Size, layers: PageParts[]): void {
    const contents = this.deflated('', layers.map(({ content }) => `q ${content} Q`).join('\n'));
    const resources = layers.map((layer) => layer.resources).join('');
    const box = `/MediaBox[0 0 ${pdfNumbers(width, height)}]`;
    this.#pages.push(
      this.object(`<</Type/Page/Parent ${PAGE_TREE}${box}/Resources<<${resources}>>/Contents ${contents}>>`),
    );
  }

  finish(): Buffer {
    this.#objects[0] = [Buffer.from(`<</Type/Pages/Count ${this.#pages.length}/Kids[${this.#pages.join(' ')}]>>`)];
    const root = this.object(`<</Type/Catalog/Pages ${PAGE_TREE}>>`);
    const chunks: Uint8Array[] = [];
    let length = 0;
    const add = (chunk: Uint8Array) => {
      chunks.push(chunk);
      length += chunk.length;
    };
    add(Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n', 'latin1'));
    const entries = this.#objects.map((parts, index) => {
      const entry = `${String(length).padStart(10, '0')} 00000 n \n`;
      [Buffer.from(`${index + 1} 0 obj\n`), ...parts, Buffer.from('\nendobj\n')].forEach(add);
      return entry;
    });
    const size = entries.length + 1;
    const table = `xref\n0 ${size}\n0000000000 65535 f \n${entries.join('')}`;
    add(Buffer.from(`${table}trailer\n<</Size ${size}/Root ${root}>>\nstartxref\n${length}\n%%EOF\n`));
    return Buffer.concat(chunks);
  }
}
