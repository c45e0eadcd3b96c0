import { DocumentError, limitExceeded } from '../model/errors.js';
import type { Member } from '../model/member.js';
import type { Limits } from '../model/options.js';
import type { Warnings } from '../model/warnings.js';
import { type Child, type Destination, MeasuredSink } from './destination.js';

/** Takes members out of their parent, one at a time. The limits on members apply here, and nowhere else. */
export class MemberExtraction {
  #count = 0;
  #bytes = 0;

  constructor(
    private readonly destination: Destination,
    private readonly limits: Limits,
    private readonly warnings: Warnings,
  ) {}

  /** A member that is at fault costs only itself. Throws DocumentError at a limit. */
  async extract(member: Member): Promise<Child> {
    if (this.#count >= this.limits.members) {
      throw limitExceeded(
        `The file has more than ${this.limits.members} members, and the rest were not unpacked.`,
        'members',
      );
    }
    this.#checkRoomFor(member.size ?? 0);
    const number = ++this.#count;
    const sink = new MeasuredSink(this.destination.member(number));
    const fault = await this.#copy(member, sink).catch(async (error: unknown) => {
      await sink.close();
      throw error;
    });
    const written = await sink.close();
    const described = { number, name: member.name, ...(member.modified && { modified: member.modified }) };
    // What came out before the fault is kept: most of a download that was cut short can still be read.
    const child: Child =
      fault && written.size === 0
        ? { ...described, size: member.size ?? 0, error: fault.failure }
        : { ...described, ...written, ...(fault && { damage: fault.message }) };
    if (fault)
      this.warnings.add(
        'member-failed',
        `A member could not be unpacked whole (${fault.code}). Its own manifest says why.`,
      );
    await this.destination.memberDone(child);
    return child;
  }

  async #copy(member: Member, sink: MeasuredSink): Promise<DocumentError | undefined> {
    try {
      for await (const chunk of member.content()) {
        // Stated sizes can lie, so the bytes themselves are counted.
        this.#checkRoomFor(chunk.length);
        this.#bytes += chunk.length;
        await sink.write(chunk);
      }
      return undefined;
    } catch (error) {
      if (error instanceof DocumentError && error.code !== 'limit-exceeded') return error;
      throw error;
    }
  }

  #checkRoomFor(bytes: number): void {
    if (this.#bytes + bytes <= this.limits.unpackedBytes) return;
    throw limitExceeded(
      `The members unpack to more than the ${this.limits.unpackedBytes} bytes allowed for this file, and the rest were not unpacked.`,
      'unpackedBytes',
    );
  }
}
