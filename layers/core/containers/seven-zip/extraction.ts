import { isUtf8 } from 'node:buffer';
import type { Source } from '../../bytes/source.js';
import { DocumentError, damaged, unsupported } from '../../model/errors.js';
import type { Item } from './directory.js';
import { BROKEN_OFF, type Output } from './protocol.js';
import { complaintIn, passwordSwitch, runSevenZip } from './run.js';

/** 7-Zip logs this and a member's name before that member's bytes; "T" where it has given up on the solid block. */
const ANNOUNCEMENT = /^[-T] (.*)/s;

export interface OpenArchive {
  source: Source;
  type: string;
  /** In their order, where a name is repeated. */
  itemsByPath: Map<string, Item[]>;
}

/** One pass of 7-Zip over an archive, from which members are taken as they go by. */
export class Extraction {
  readonly #output: AsyncGenerator<Output>;
  readonly #timesAnnounced = new Map<string, number>();
  readonly #passed = new Set<Item | undefined>();
  /** The member whose bytes come next. */
  #announced: Item | undefined;

  /** With `only`, 7-Zip reads no more than that member needs. */
  constructor(
    private readonly archive: OpenArchive,
    readonly password: string | undefined,
    readonly only?: Item,
  ) {
    const filter = only && canBeNamed(only) ? ['-spd', `-i!${Buffer.from(only.path, 'latin1')}`] : [];
    const args = ['x', '-so', '-bb1', `-t${archive.type}`, passwordSwitch(password), ...filter];
    this.#output = runSevenZip(archive.source, args);
  }

  hasPassed(item: Item): boolean {
    return this.#passed.has(item) && this.#announced !== item;
  }

  /** Goes on to the start of `item`. False if the pass ends first. */
  async seek(item: Item): Promise<boolean> {
    while (this.#announced !== item) {
      const { done, value } = await this.#output.next();
      if (done) return false;
      if (typeof value === 'string') this.#isAnnouncement(value);
    }
    return true;
  }

  /** The bytes of the member that was sought. */
  async *content(item: Item): AsyncGenerator<Uint8Array> {
    this.#announced = undefined;
    let [size, complaint] = [0, undefined as string | undefined];
    for (let next = await this.#output.next(); !next.done; next = await this.#output.next()) {
      if (typeof next.value !== 'string') {
        size += next.value.length;
        yield next.value;
      } else if (this.#isAnnouncement(next.value)) break;
      else complaint ??= complaintIn(next.value);
    }
    if (complaint || size < (item.size ?? 0)) throw memberFault(item, complaint);
  }

  async stop(): Promise<void> {
    await this.#output.return(undefined);
  }

  #isAnnouncement(line: string): boolean {
    const path = ANNOUNCEMENT.exec(line)?.[1];
    if (path === undefined) return false;
    const times = this.#timesAnnounced.get(path) ?? 0;
    this.#timesAnnounced.set(path, times + 1);
    this.#announced = this.archive.itemsByPath.get(path)?.[times];
    this.#passed.add(this.#announced);
    return true;
  }
}

/** 7-Zip's command line takes UTF-8, and tidies a path before it compares it. */
function canBeNamed({ path }: Item): boolean {
  return isUtf8(Buffer.from(path, 'latin1')) && !/(^|\/)\.{0,2}(\/|$)|["\\]/.test(path);
}

export function memberFault({ encrypted, isSplit }: Item, complaint = 'Unexpected end of data'): DocumentError {
  if (isSplit) {
    return new DocumentError(
      'damaged',
      'Part of the member is in another volume of the archive. Unpack the volumes together, and convert what comes out.',
    );
  }
  if (complaint.startsWith('Unsupported Method')) return unsupportedMethod();
  // What a wrong password makes of the data can also stop the decoder.
  if (encrypted && (complaint.includes('Wrong password') || complaint === BROKEN_OFF))
    return new DocumentError('wrong-password', 'The member is locked with another password. Check the password.');
  return damaged(`The member is damaged (${complaint}).`);
}

export function unsupportedMethod(): DocumentError {
  return unsupported(
    'The member is compressed or encrypted in a way that Docmill does not read. Pack it again as an ordinary zip or 7z.',
  );
}
