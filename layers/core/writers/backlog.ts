import { type ClosableSource, Spool } from '../bytes/spool.js';

/** Markup that must wait for the end of the document, which can be larger than memory. */
export class Backlog<Label> {
  readonly #spool = new Spool();
  readonly #entries: { label: Label; length: number }[] = [];
  #source: ClosableSource | undefined;

  async add(label: Label, text: string): Promise<void> {
    const bytes = Buffer.from(text);
    this.#entries.push({ label, length: bytes.length });
    await this.#spool.write(bytes);
  }

  /** Once, as they were added. */
  async *replay(): AsyncGenerator<[Label, string]> {
    await this.#spool.close();
    this.#source = this.#spool.source('');
    let offset = 0;
    for (const { label, length } of this.#entries) {
      yield [label, (await this.#source.read(offset, length)).toString()];
      offset += length;
    }
  }

  async release(): Promise<void> {
    if (this.#source) return this.#source.close();
    await this.#spool.close();
    this.#spool.discard();
  }
}
