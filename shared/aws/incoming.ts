import * as v from 'valibot';
import type { Redactor } from '../../layers/core/annotate/redactor.js';
import type { Settings } from '../../layers/core/model/options.js';
import { PipelineFault } from '../faults.js';
import { uploadJob } from '../jobs.js';
import { type Message, parseMessage, validated } from '../messages.js';
import { s3Version } from './s3-store.js';

const notificationSchema = v.object({
  Records: v.array(
    v.object({
      // Minor versions only add fields.
      eventVersion: v.pipe(v.string(), v.regex(/^2(\.|$)/)),
      eventName: v.string(),
      s3: v.object({
        object: v.object({
          key: v.string(),
          size: v.optional(v.number(), 0),
          eTag: v.optional(v.string()),
          versionId: v.nullish(v.string()),
          sequencer: v.optional(v.pipe(v.string(), v.regex(/^[\da-f]+$/i))),
        }),
      }),
    }),
  ),
});

/** What an SQS body asks for: one of our own messages, or the uploads of an S3 notification. Throws PipelineFault. */
export function messagesIn(body: string, settings: Settings, redactor?: Redactor): Message[] {
  const value = parseJson(body);
  // S3 sends this once, when the notification is set up.
  if (value?.Event === 's3:TestEvent') return [];
  if (value?.Records === undefined) return [parseMessage(value)];
  return validated(notificationSchema, value).Records.flatMap(({ eventName, s3: { object } }): Message[] => {
    const key = decodeKey(object.key);
    const isFolderMarker = key.endsWith('/') && object.size === 0;
    if (isFolderMarker || !eventName.includes('ObjectCreated:')) return [];
    const upload = {
      key,
      publicKey: redactor?.text(key),
      size: object.size,
      version: s3Version(object),
      sequencer: object.sequencer,
    };
    return [{ version: 1, stage: 'identify', job: uploadJob(upload, settings, 'revisions') }];
  });
}

function parseJson(body: string): Record<string, unknown> | null {
  try {
    return JSON.parse(body);
  } catch {
    throw new PipelineFault('The message is not JSON.');
  }
}

/** Keys come encoded as a form's values are, with "+" for a space. */
function decodeKey(encoded: string): string {
  try {
    return decodeURIComponent(encoded.replaceAll('+', ' '));
  } catch {
    throw new PipelineFault("The notification's key is not URL-encoded.");
  }
}
