import { SendMessageBatchCommand, type SQSClient } from '@aws-sdk/client-sqs';
import { PipelineFault } from '../faults.js';
import { InFlight } from '../in-flight.js';
import type { Message, StageName } from '../messages.js';
import type { Queue } from '../ports.js';
import { asciiJson } from './ascii-json.js';

/** Names and fields are bounded, so ten messages always fit in a batch's megabyte. */
const MESSAGES_IN_A_BATCH = 10;
const BATCHES_AT_ONCE = 16;
const MOST_TRIES = 3;

export class SqsQueue implements Queue {
  constructor(
    private readonly client: SQSClient,
    private readonly urlOf: (stage: StageName) => string,
  ) {}

  async send(messages: Message[]): Promise<void> {
    const batches = new InFlight(BATCHES_AT_ONCE);
    for (const stage of new Set(messages.map((message) => message.stage))) {
      const bound = messages.filter((message) => message.stage === stage);
      for (let start = 0; start < bound.length; start += MESSAGES_IN_A_BATCH) {
        await batches.add(() => this.#sendBatch(stage, bound.slice(start, start + MESSAGES_IN_A_BATCH)));
      }
    }
    await batches.finish();
  }

  /** A batch can fail in part and still answer 200. */
  async #sendBatch(stage: StageName, messages: Message[]): Promise<void> {
    let entries = messages.map((message, index) => ({ Id: String(index), MessageBody: asciiJson(message) }));
    for (let tries = 1; entries.length > 0; tries++) {
      const { Failed = [] } = await this.client.send(
        new SendMessageBatchCommand({ QueueUrl: this.urlOf(stage), Entries: entries }),
      );
      if (Failed.length > 0 && tries === MOST_TRIES)
        throw new PipelineFault(`SQS refused ${Failed.length} messages for ${stage}: ${Failed[0]?.Code}`);
      entries = entries.filter(({ Id }) => Failed.some((failure) => failure.Id === Id));
    }
  }
}
