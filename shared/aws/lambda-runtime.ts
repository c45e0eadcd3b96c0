import { mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { S3Client } from '@aws-sdk/client-s3';
import { SNSClient } from '@aws-sdk/client-sns';
import { ChangeMessageVisibilityCommand, SQSClient } from '@aws-sdk/client-sqs';
import { parseOptions } from '../../layers/core/model/options.js';
import { Supervisor } from '../../layers/core/worker/supervisor.js';
import type { Pipeline, StoreName } from '../ports.js';
import { HANDLER_MEGABYTES, requiredVariable, variables } from './environment.js';
import { jsonLog, type Log } from './log.js';
import { instructionsFile, planFilesOnce } from './plan-files.js';
import { S3Store } from './s3-store.js';
import { SnsEvents } from './sns-events.js';
import { SqsQueue } from './sqs-queue.js';

export interface Runtime {
  pipeline: Pipeline;
  log: Log;
  /** Makes a message of this function's queue come back after `seconds`. */
  retryAfter(receiptHandle: string, seconds: number): Promise<void>;
}

/** The AWS adapters, wired from a function's environment. */
export function lambdaRuntime(): Runtime {
  const { prepared, instructed, ...options } = JSON.parse(requiredVariable(variables.options));
  const settings = { ...parseOptions(options), prepared, instructed };
  // By default the SDK waits on a dead connection for ever.
  const client = { requestHandler: { connectionTimeout: 5000, socketTimeout: 60_000 }, maxAttempts: 5 };
  const s3 = new S3Client(client);
  const sqs = new SQSClient(client);
  const store = (name: StoreName) => new S3Store(s3, requiredVariable(variables.bucket(name)));

  // /tmp outlives an invocation that Lambda had to kill.
  const scratch = join(tmpdir(), 'docmill-scratch');
  rmSync(scratch, { recursive: true, force: true });
  mkdirSync(scratch);

  const workerMegabytes = Number(requiredVariable('AWS_LAMBDA_FUNCTION_MEMORY_SIZE')) - HANDLER_MEGABYTES;
  const limits = { ...settings.limits, memoryMegabytes: Math.min(settings.limits.memoryMegabytes, workerMegabytes) };
  return {
    pipeline: {
      stores: { input: store('input'), work: store('work'), output: store('output') },
      queue: new SqsQueue(sqs, (stage) => requiredVariable(variables.queue(stage))),
      events: new SnsEvents(new SNSClient(client), () => requiredVariable(variables.topic)),
      supervisor: new Supervisor(1, limits),
      settings,
      ...(prepared && { planFiles: planFilesOnce((bucket) => new S3Store(s3, bucket), scratch) }),
      instructions: instructed && instructionsFile(),
      scratch,
    },
    log: jsonLog,
    async retryAfter(ReceiptHandle, VisibilityTimeout) {
      await sqs.send(
        new ChangeMessageVisibilityCommand({
          QueueUrl: requiredVariable(variables.ownQueue),
          ReceiptHandle,
          VisibilityTimeout,
        }),
      );
    },
  };
}
