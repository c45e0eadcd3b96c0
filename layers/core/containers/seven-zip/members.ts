import { DocumentError, locked } from '../../model/errors.js';
import type { Item } from './directory.js';
import { Extraction, memberFault, type OpenArchive } from './extraction.js';

/** Each try derives a key, which is slow by design. A password that has opened nothing by then is taken to be wrong. */
const MOST_FAILURES_OF_A_PASSWORD = 20;
/** LZMA refuses noise within a few bytes, so there is no need to wait for the checksum. */
const CONVINCING_LZMA_BYTES = 1 << 20;

/** Opens an archive's members. Taken in their order they share one pass, so a solid archive is decompressed once. */
export class Members {
  readonly #predecessors = new Map<Item, Item | undefined>();
  readonly #failures = new Map<string, number>();
  #pass: Extraction | undefined;
  #lastOpened: Item | undefined;

  constructor(
    private readonly archive: OpenArchive & { isSolid: boolean },
    items: Item[],
    private readonly passwords: readonly string[],
    private password: string | undefined,
  ) {
    const filled = items.filter(({ kind, size }) => kind === 'file' && size !== 0);
    for (const [index, item] of filled.entries()) this.#predecessors.set(item, filled[index - 1]);
  }

  async *content(item: Item): AsyncGenerator<Uint8Array> {
    if (item.size === 0) return;
    const isInTurn = this.#lastOpened === item || this.#predecessors.get(item) === this.#lastOpened;
    const wantsTheRest = isInTurn || (this.archive.isSolid && this.#lastOpened !== undefined);
    this.#lastOpened = item;
    if (item.encrypted) this.password ??= await this.#findPassword(item);
    let hasBegun = false;
    try {
      for await (const chunk of (await this.#passAt(item, wantsTheRest)).content(item)) {
        hasBegun = true;
        yield chunk;
      }
    } catch (error) {
      if (hasBegun || !(error instanceof DocumentError) || error.code !== 'wrong-password') throw error;
      // Members that were added at different times can have different passwords.
      this.password = await this.#findPassword(item);
      yield* (await this.#passAt(item, wantsTheRest)).content(item);
    }
  }

  async close(): Promise<void> {
    await this.#pass?.stop();
  }

  async #passAt(item: Item, wantsTheRest: boolean): Promise<Extraction> {
    const pass = this.#pass;
    if (pass && wantsTheRest && !pass.only && pass.password === this.password && !pass.hasPassed(item)) {
      if (await pass.seek(item)) return pass;
      // The pass broke off. In a solid archive another would break off at the same place.
      if (this.archive.isSolid) throw memberFault(item);
      return this.#newPassAt(item, this.password, item);
    }
    return this.#newPassAt(item, this.password, wantsTheRest ? undefined : item);
  }

  async #newPassAt(item: Item, password: string | undefined, only: Item | undefined): Promise<Extraction> {
    await this.close();
    this.#pass = new Extraction(this.archive, password, only);
    if (await this.#pass.seek(item)) return this.#pass;
    // 7-Zip lists a control character in a name as "_", and does not find the member by that.
    if (only?.path.includes('_')) return this.#newPassAt(item, password, undefined);
    throw memberFault(item);
  }

  async #findPassword(item: Item): Promise<string> {
    for (const password of this.passwords) {
      const failures = this.#failures.get(password) ?? 0;
      if (failures >= MOST_FAILURES_OF_A_PASSWORD) continue;
      const opens = await this.#opens(item, password);
      this.#failures.set(password, opens ? Number.NEGATIVE_INFINITY : failures + 1);
      if (opens) return password;
    }
    throw locked('archive member', this.passwords);
  }

  /** Most of these formats have no check of the password but the member's checksum. */
  async #opens(item: Item, password: string): Promise<boolean> {
    try {
      let size = 0;
      for await (const chunk of (await this.#newPassAt(item, password, item)).content(item)) {
        size += chunk.length;
        if (size > CONVINCING_LZMA_BYTES && item.method.includes('LZMA')) break;
      }
      return true;
    } catch (error) {
      if (error instanceof DocumentError && error.code === 'wrong-password') return false;
      throw error;
    }
  }
}
