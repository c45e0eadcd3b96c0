import middy from '@middy/core';
import sqsPartialBatchFailure from '@middy/sqs-partial-batch-failure';
import type { Context, SQSEvent, SQSRecord } from 'aws-lambda';
import { PipelineFault } from '../faults.js';
import type { FunctionName, Message, MessageFor, StageName } from '../messages.js';
import type { Stage } from '../ports.js';
import { redactorOf } from '../redaction.js';
import { messagesIn } from './incoming.js';
import { lambdaRuntime, type Runtime } from './lambda-runtime.js';
import { loggable } from './log.js';

type Taken<Name extends FunctionName> = Name extends StageName ? MessageFor<Name> : Message;

/** A queue's own visibility is six timeouts, an hour and a half, which is too long to wait after a passing fault. */
const FIRST_RETRY_SECONDS = 15;
const LONGEST_RETRY_SECONDS = 3600;

/** The Lambda handler of a stage. It takes an SQS batch in order, and reports the messages that failed. */
export function sqsHandler<Name extends FunctionName>(
  name: Name,
  stage: Stage<Taken<Name>>,
  runtime: Runtime = lambdaRuntime(),
) {
  const { pipeline, log } = runtime;

  const handleRecord = async (record: SQSRecord, hasTime: boolean, requestId: string): Promise<void> => {
    const tries = Number(record.attributes.ApproximateReceiveCount);
    const fields: Record<string, unknown> = { stage: name, requestId, messageId: record.messageId, tries };
    try {
      for (const message of messagesIn(record.body, pipeline.settings, await redactorOf(pipeline))) {
        fields.jobId = message.job.id;
        if (name !== 'dead-letter' && message.stage !== name)
          throw new PipelineFault(`The message is meant for ${message.stage}.`);
        if (!hasTime) throw new PipelineFault('The messages before it left too little time.');
        const started = Date.now();
        const outcome = await stage(message as Taken<Name>, pipeline);
        log('INFO', 'done', { ...fields, ...outcome, milliseconds: Date.now() - started });
      }
    } catch (error) {
      log('ERROR', 'will be retried', { ...fields, error: loggable(error) });
      await runtime
        .retryAfter(record.receiptHandle, Math.min(FIRST_RETRY_SECONDS * 4 ** (tries - 1), LONGEST_RETRY_SECONDS))
        .catch((fault: unknown) =>
          log('ERROR', 'the retry could not be brought forward', { ...fields, error: loggable(fault) }),
        );
      throw error;
    }
  };

  const handleBatch = async ({ Records }: SQSEvent, context: Context) => {
    const results: PromiseSettledResult<void>[] = [];
    for (const record of Records) {
      // A file gets its full time or none, so that a slow neighbour never makes it fail.
      const hasTime =
        results.length === 0 || context.getRemainingTimeInMillis() > pipeline.settings.limits.seconds * 1000;
      results.push(...(await Promise.allSettled([handleRecord(record, hasTime, context.awsRequestId)])));
    }
    return results;
  };

  // No early timeout: it would answer while the work ran on into the next invocation. No logger: it prints errors whole.
  return middy(handleBatch, { timeoutEarlyInMillis: 0 }).use(sqsPartialBatchFailure({ logger: () => {} }));
}
