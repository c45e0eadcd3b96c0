import * as v from 'valibot';
import { isFormatId } from '../layers/core/identify/formats.js';
import type { FormatId } from '../layers/core/identify/table.js';
import { errorCodes } from '../layers/core/model/errors.js';
import { isStringRecord } from '../layers/core/model/option-parts.js';
import { warningCodes } from '../layers/core/model/warnings.js';
import { PipelineFault } from './faults.js';

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const optionalString = v.optional(v.string());

const jobSchema = v.object({
  /** The upload's revision, then this document's place in each of its ancestors. */
  id: v.pipe(v.string(), v.regex(/^[\da-f]+(-\d+)*$/)),
  /** The object that this document is, or came out of. Of two uploads to one key, the greater sequencer is the later. */
  upload: v.object({ key: v.string(), revision: v.string(), sequencer: optionalString }),
  depth: count,
  source: v.object({
    store: v.picklist(['input', 'work']),
    key: v.string(),
    version: optionalString,
    name: v.string(),
    size: count,
    sha256: optionalString,
    modified: optionalString,
    encrypted: v.optional(v.boolean()),
    unsupportedCompression: v.optional(v.boolean()),
  }),
  /** Keys in the output store. */
  result: v.object({ manifest: v.string(), folder: v.string() }),
  /** The key of the manifest that lists it, and how many that lists. */
  parent: v.optional(v.object({ manifest: v.string(), children: count })),
  /** This document's share of `limits.unpackedBytes`. */
  unpackedBytesLeft: count,
  fields: v.optional(v.custom<Record<string, string>>(isStringRecord)),
  /** What earlier stages noticed. */
  warnings: v.array(v.object({ code: v.picklist(warningCodes), message: v.string() })),
});

const envelope = { version: v.literal(1), job: jobSchema };
const format = v.custom<FormatId>(isFormatId);

const messageSchema = v.variant('stage', [
  v.object({ ...envelope, stage: v.literal('identify') }),
  v.object({ ...envelope, stage: v.literal('split-archive'), format }),
  v.object({ ...envelope, stage: v.literal('convert'), format }),
  v.object({ ...envelope, stage: v.literal('convert-office'), format }),
  v.object({
    ...envelope,
    stage: v.literal('enrich'),
    format,
    /** Set for a file that was never read. Otherwise there is a draft in the work store. */
    error: v.optional(v.object({ code: v.picklist(errorCodes), message: v.string() })),
  }),
]);

/** One document on its way through the pipeline. It points at data, and holds no content and no password. */
export type Job = v.InferOutput<typeof jobSchema>;

export type Message = v.InferOutput<typeof messageSchema>;

export type StageName = Message['stage'];

export type FunctionName = StageName | 'dead-letter';

export type MessageFor<Name extends StageName> = Extract<Message, { stage: Name }>;

/** Its error says where a message is wrong, and never what it holds. */
export function validated<Schema extends v.GenericSchema>(schema: Schema, value: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value);
  if (result.success) return result.output;
  throw new PipelineFault(
    `The message is not valid at: ${result.issues.map((issue) => v.getDotPath(issue) ?? 'its root').join(', ')}`,
  );
}

export function parseMessage(value: unknown): Message {
  return validated(messageSchema, value);
}
