import { type Contents, type KnownFile, openContents, unlocked } from '../conversion/contents.js';
import { afterContent } from '../conversion/convert.js';
import type { Hooks } from '../conversion/hooks.js';
import { checkMemberCount } from '../conversion/members.js';
import { asFailure, DocumentError, type Failure } from '../model/errors.js';
import type { ArchiveEntry, Member } from '../model/member.js';
import type { Warning } from '../model/warnings.js';
import { readers } from '../readers/readers.js';
import type { Call } from './call.js';

/** An address or a number names a member that the file does not have. */
export class NoSuchMember extends RangeError {}

export function asError({ code, message }: Failure): DocumentError {
  return new DocumentError(code, message);
}

/** A file's entries, read only as far as they are asked for, and kept for the next call. */
export class MemberList {
  readonly entries: ArchiveEntry[] = [];
  readonly #members: Member[] = [];
  #contents: Contents | undefined;
  #rest: AsyncIterator<ArchiveEntry> | undefined;
  #isComplete: boolean;
  /** Once it is set, the list is of no more use. */
  failure: Failure | undefined;

  /** `call` is whichever is using the list. */
  constructor(
    private readonly file: KnownFile,
    public call: Call,
  ) {
    this.#isComplete = readers[file.format]?.isFlat ?? file.format === 'empty';
  }

  get warnings(): Warning[] {
    return this.#contents?.warnings.list() ?? [];
  }

  /** Reads on until it has `count` members. Throws DocumentError, unless it is damage after the first entry. */
  async readUntil(count = Number.POSITIVE_INFINITY): Promise<void> {
    try {
      while (!this.#isComplete && this.#members.length < count) {
        this.#rest ??= await this.#open();
        const { done, value: entry } = await this.#rest.next();
        if (done) this.#isComplete = true;
        else {
          if (entry.kind === 'file') checkMemberCount(this.#members.push(entry), this.call.settings.limits);
          this.entries.push(entry);
        }
      }
    } catch (error) {
      this.#isComplete = true;
      this.failure =
        this.#contents && this.entries.length > 0 ? afterContent(error, this.#contents.warnings) : asFailure(error);
    }
    if (this.failure) throw asError(this.failure);
  }

  async member(number: number): Promise<Member> {
    if (!Number.isInteger(number) || number < 1)
      throw new NoSuchMember(`Members are numbered from 1, so there is no member ${number}.`);
    await this.readUntil(number);
    const member = this.#members[number - 1];
    if (member) return member;
    throw new NoSuchMember(
      `There is no member ${number}: ${this.file.source.name || 'the file'} has ${this.#members.length}.`,
    );
  }

  async close(): Promise<void> {
    await this.#rest?.return?.();
    await this.#contents?.close();
  }

  async #open(): Promise<AsyncIterator<ArchiveEntry>> {
    const { source, format } = this.file;
    const watched = { ...source, read: (offset: number, length: number) => this.call.read(source, offset, length) };
    const hooks: Hooks = { nextPassword: (...request) => this.call.hooks.nextPassword(...request) };
    const { settings } = this.call;
    const contents = await openContents(await unlocked({ source: watched, format }, settings, hooks), settings, hooks);
    this.#contents = contents;
    // A document finds its embedded files as it is read.
    let hasContent = false;
    try {
      for await (const _ of contents.document?.sections ?? []) {
        hasContent = true;
        await this.call.hooks.sectionDone();
      }
    } catch (error) {
      if (!hasContent || afterContent(error, contents.warnings)) throw error;
    }
    return contents.entries[Symbol.asyncIterator]();
  }
}
