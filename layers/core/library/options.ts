// The library's options: those of the configuration file, and those that only code can give.
import type { Writable } from 'node:stream';
import type { PictureFault } from '../conversion/hooks.js';
import type { Format } from '../identify/format.js';
import { isFormatId } from '../identify/formats.js';
import { isSought } from '../model/annotation-options.js';
import { OptionsError } from '../model/errors.js';
import { FORMAT_ALLOWED, type Options, type OutputName, parseOptions, type Settings } from '../model/options.js';

type Answer<Value> = Value | undefined | Promise<Value | undefined>;

/** Counts since the call began. */
export interface Progress {
  /** Pages, slides and sheets, or pieces of a long one. */
  sections: number;
  members: number;
  bytesRead: number;
  bytesWritten: number;
}

export interface PasswordRequest {
  /** Of the file or member that is locked. */
  name: string;
  /** Of the file, which for a member is its archive. */
  format: Format;
  /** From 1. */
  attempt: number;
}

export interface OutputFile {
  output: OutputName | 'picture';
  /** The name that it gets if nothing else is said, such as "pictures/1.png". */
  name: string;
  mediaType: string;
}

export interface OutputPlace {
  /** Where to write it. A relative path starts at `folder`. */
  path?: string;
  /** Takes the bytes in place of a file, and is ended afterwards. */
  stream?: Writable;
  /** How the other outputs refer to it. It is written as it is, so it must be percent-encoded already. */
  url?: string;
}

export interface WrittenOutput extends OutputFile {
  url: string;
  /** Only for a file on disk. */
  path?: string;
  size: number;
  sha256: string;
}

export interface FailedPicture {
  reason: PictureFault;
  description?: string;
  /** As displayed, in points. */
  width?: number;
  height?: number;
}

export interface CallOptions extends Options {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Asked when none of `passwords` opens something, until it gives nothing. */
  askPassword?(request: PasswordRequest): Answer<string>;
  /** Outputs are written into it, and not returned. */
  folder?: string;
  placeOutput?(file: OutputFile): Answer<OutputPlace>;
  onOutput?(file: WrittenOutput): unknown;
  /** Gives the bytes of a picture to show in place of one that cannot be. */
  replacePicture?(picture: FailedPicture): Answer<Uint8Array>;
}

export interface OpenOptions extends CallOptions {
  /** The id of a format to read the file as, whatever it seems to be. Members do not inherit it. */
  format?: string;
}

const isFunction = (value: unknown) => typeof value === 'function';

const CODE_OPTIONS: Record<string, [allowed: string, isAllowed: (value: unknown) => boolean]> = {
  signal: ['an AbortSignal', (value) => isFunction((value as Partial<AbortSignal> | null)?.throwIfAborted)],
  folder: ["a folder's path", (value) => typeof value === 'string' && value !== ''],
  format: [FORMAT_ALLOWED, isFormatId],
  ...Object.fromEntries(
    ['onProgress', 'askPassword', 'placeOutput', 'onOutput', 'replacePicture'].map((name) => [
      name,
      ['a function', isFunction],
    ]),
  ),
};

/** Those of `call` win. The options in a group, such as `limits`, are taken one by one. */
export function mergedOptions(defaults: OpenOptions, call: OpenOptions): OpenOptions {
  const isGroup = (value: unknown) => value?.constructor === Object;
  // parseOptions has the words for what is no object at all.
  if (typeof call !== 'object' || call === null || Array.isArray(call)) parseOptions(call);
  const merged: Record<string, unknown> = { ...defaults };
  for (const [name, value] of Object.entries(call)) {
    const inherited = merged[name];
    if (value !== undefined)
      merged[name] = isGroup(value) && isGroup(inherited) ? { ...(inherited as object), ...value } : value;
  }
  return merged;
}

/** A file's options, for one of its members. An annotation of a place goes only to the member that it names. */
export function inheritedBy(number: number, options: CallOptions): CallOptions {
  const annotations = options.annotations?.flatMap((annotation) => {
    const [first, ...member] = annotation.member ?? [];
    return isSought(annotation) ? annotation : first === number ? { ...annotation, member } : [];
  });
  return annotations ? { ...options, annotations } : options;
}

/** Checks all the options, and returns those that a configuration file could hold. Throws OptionsError. */
export function settingsOf(options: OpenOptions): Settings {
  const entries = Object.entries(options);
  for (const [name, value] of entries.filter(([key]) => Object.hasOwn(CODE_OPTIONS, key))) {
    const [allowed, isAllowed] = CODE_OPTIONS[name] ?? [];
    if (!isAllowed?.(value)) throw new OptionsError(`The option ${name} must be ${allowed}.`);
  }
  return parseOptions(Object.fromEntries(entries.filter(([name]) => !Object.hasOwn(CODE_OPTIONS, name))));
}

/** Whether they could change what a file's members are. */
export function changesSettings(call: CallOptions): boolean {
  return Object.keys(call).some((name) => !Object.hasOwn(CODE_OPTIONS, name));
}
