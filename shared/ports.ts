// The seams between the stages and the world. Each has an adapter for AWS and one for a laptop.
import type { PlanFiles } from '../layers/core/enrich/plan.js';
import type { Settings } from '../layers/core/model/options.js';
import type { Supervisor } from '../layers/core/worker/supervisor.js';
import type { DocumentFinished } from './events.js';
import type { Message } from './messages.js';

export interface ObjectRef {
  key: string;
  /** Pins the content, in a form that only the store understands. */
  version?: string | undefined;
}

/** The object cannot be read, and trying again will not help. */
export class ObjectUnavailable extends Error {
  override readonly name = 'ObjectUnavailable';
}

/** Newer content has taken the place of the version asked for. */
export class ObjectReplaced extends Error {
  override readonly name = 'ObjectReplaced';
}

/** How often a conditional write is tried, before the stage is. */
export const MOST_RACES = 8;

/** Keys to bytes. A write is whole or does not happen. Reads by `ObjectRef` throw the two errors above. */
export interface Store {
  /** The bucket's name, or the folder. */
  readonly location: string;
  /** Present where objects are files on this machine, which then need no copying. */
  pathOf?(key: string): string;
  /** The values that the uploader attached. */
  fields(object: ObjectRef): Promise<Record<string, string>>;
  read(object: ObjectRef, offset: number, length: number): Promise<Uint8Array>;
  stream(object: ObjectRef): AsyncIterable<Uint8Array>;
  /** Nothing if there is no such key. The tag is for `putJsonIf`. */
  getJson(key: string): Promise<{ text: string; tag: string } | undefined>;
  putJson(key: string, text: string): Promise<void>;
  /** Writes only if the object still has that tag or, with no tag, does not exist. False if another writer won. */
  putJsonIf(key: string, text: string, tag: string | undefined): Promise<boolean>;
  /** The file may be gone afterwards. */
  putFile(key: string, path: string, mediaType: string): Promise<void>;
}

export interface Queue {
  /** Sends each message to the stage that it names. Delivery is at least once, in any order. */
  send(messages: Message[]): Promise<void>;
}

export interface Events {
  publish(event: DocumentFinished): Promise<void>;
}

export type StoreName = 'input' | 'work' | 'output';

/** Everything that a stage may touch. */
export interface Pipeline {
  readonly stores: Record<StoreName, Store>;
  readonly queue: Queue;
  readonly events: Events;
  readonly supervisor: Supervisor;
  readonly settings: Settings;
  /** Where the options ask for entities, lookups or a record: their plan and tables, as files on this machine. */
  planFiles?(): Promise<PlanFiles>;
  /** Where the options have annotations or templates: the path of the file that holds them. */
  readonly instructions?: string | undefined;
  /** An existing folder on this machine. */
  readonly scratch: string;
}

/** What a stage did, for the log. Only our own words and codes: nothing from the document. */
export type Outcome = Record<string, string | number | undefined>;

/** A bad file is a result, and is passed on. Whatever a stage throws is retried, so a stage must be safe to repeat. */
export type Stage<Taken extends Message> = (message: Taken, pipeline: Pipeline) => Promise<Outcome>;
