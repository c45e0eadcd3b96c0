// What 7-Zip's thread and its owner say to each other. The thread blocks after each message until it is answered.

export interface Command {
  args: string[];
  /** Of the archive, which the thread reads by asking. */
  size: number;
}

/** Bytes of a member, or a line of the console as Latin-1, so that a name's bytes survive. */
export type Output = Uint8Array | string;

export type FromThread =
  | { type: 'read'; offset: number; length: number }
  | { type: 'output'; pieces: Output[] }
  | { type: 'done'; pieces: Output[] };

/** Shared with the thread. */
export interface Mailbox {
  /** One number: WAITING, or the count of bytes that were read. */
  answer: Int32Array;
  bytes: Uint8Array;
}

export const WAITING = -1;

/** 7-Zip calls a member that has no name after its archive. */
export const ARCHIVE_PATH = '/content.archive';

/** Our own complaint, for a run that ended in an exception. */
export const BROKEN_OFF = 'its data is cut short or wrong';
