import { Duration, Stack } from 'aws-cdk-lib';
import * as kms from 'aws-cdk-lib/aws-kms';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import * as s3 from 'aws-cdk-lib/aws-s3';
import { SqsDestination } from 'aws-cdk-lib/aws-s3-notifications';
import * as sns from 'aws-cdk-lib/aws-sns';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import type { Options } from '../layers/core/model/options.js';
import { wantsLibreOffice } from '../layers/core/render/office/formats.js';
import type { FunctionName } from '../shared/messages.js';
import { deployableSettings } from './deployable-settings.js';
import { functionNames, functionPlans } from './functions.js';
import { Layers } from './layers.js';
import { StageFunction, timeoutOf } from './stage-function.js';

export interface ConversionPipelineProps {
  /**
   * The same object as the command's configuration file. Relative paths in it start at the working directory.
   *
   * @default - text, Markdown and a thumbnail, under the default limits
   */
  readonly options?: Options;

  /**
   * Where files are dropped. The pipeline only reads it.
   *
   * @default - a new bucket, which is kept when the stack is deleted
   */
  readonly inputBucket?: s3.IBucket;

  /**
   * Holds members and drafts between stages. Give your own a rule that expires objects after a week or more.
   *
   * @default - a new bucket whose objects expire after 7 days
   */
  readonly workBucket?: s3.IBucket;

  /**
   * Where outputs and manifests are written.
   *
   * @default - a new bucket, which is kept when the stack is deleted
   */
  readonly outputBucket?: s3.IBucket;

  /** @default lambda.Architecture.ARM_64 */
  readonly architecture?: lambda.Architecture;

  /**
   * The most instances of each function at one time, from 2 to 1,000.
   *
   * @default 50
   */
  readonly maxConcurrency?: number;

  /**
   * Whether LibreOffice draws Office files for the outputs `images` and `pdf`, in a function of its own. That needs
   * the package `@matbee/libreoffice-converter`. With false they are typeset. For the slides of a `view` alone, it
   * is deployed only if this is set to true.
   *
   * @default true
   */
  readonly faithfulPages?: boolean;
}

const MOST_TRIES = 5;

/** Lambda's advice, which leaves time for invocations that were throttled. */
const TIMEOUTS_OF_INVISIBILITY = 6;

/** Converts every file that arrives in a bucket, and all that is inside it, and announces each on a topic. */
export class ConversionPipeline extends Construct {
  readonly inputBucket: s3.IBucket;
  readonly workBucket: s3.IBucket;
  readonly outputBucket: s3.IBucket;

  /** Gets an event for each document, once its manifest is written. */
  readonly topic: sns.ITopic;

  /** Messages for which not even a failed manifest could be written. It should stay empty. */
  readonly parkedQueue: sqs.IQueue;

  constructor(scope: Construct, id: string, props: ConversionPipelineProps = {}) {
    super(scope, id);
    const { architecture = lambda.Architecture.ARM_64, maxConcurrency = 50 } = props;
    const compiled = deployableSettings(props.options, props.faithfulPages);
    const { settings } = compiled;
    if (!Number.isInteger(maxConcurrency) || maxConcurrency < 2 || maxConcurrency > 1000) {
      throw new Error(`maxConcurrency must be a whole number from 2 to 1000, not ${maxConcurrency}.`);
    }

    this.inputBucket = props.inputBucket ?? this.#bucket('Input');
    this.workBucket = props.workBucket ?? this.#bucket('Work', Duration.days(7));
    this.outputBucket = props.outputBucket ?? this.#bucket('Output');
    this.#refuseLoop();
    this.topic = new sns.Topic(this, 'Topic', {
      masterKey: kms.Alias.fromAliasName(this, 'TopicKey', 'alias/aws/sns'),
      enforceSSL: true,
    });

    const visibilityTimeout = Duration.seconds(TIMEOUTS_OF_INVISIBILITY * timeoutOf(settings).toSeconds());
    this.parkedQueue = this.#queue('ParkedQueue', { retentionPeriod: Duration.days(14) });
    // A message keeps its age and its count of receives when it is moved, so the dead-letter queue allows more of both.
    const deadLetters = this.#queue('DeadLetterQueue', {
      visibilityTimeout,
      retentionPeriod: Duration.days(14),
      deadLetterQueue: { queue: this.parkedQueue, maxReceiveCount: 2 * MOST_TRIES + 1 },
    });
    const stageQueue = (name: FunctionName) =>
      this.#queue(`${constructId(name)}Queue`, {
        visibilityTimeout,
        retentionPeriod: Duration.days(6),
        deadLetterQueue: { queue: deadLetters, maxReceiveCount: MOST_TRIES },
      });
    const deployed = functionNames.filter((name) => !functionPlans[name].runsLibreOffice || wantsLibreOffice(settings));
    const queues = new Map(deployed.map((name) => [name, name === 'dead-letter' ? deadLetters : stageQueue(name)]));

    const layers = new Layers(this, architecture, compiled);
    const buckets = { input: this.inputBucket, work: this.workBucket, output: this.outputBucket };
    for (const [name, queue] of queues) {
      new StageFunction(this, constructId(name), {
        name,
        settings,
        ...layers.of(name),
        architecture,
        maxConcurrency,
        buckets,
        queue,
        queues,
        topic: this.topic,
      });
    }
    this.#notifyingBucket().addEventNotification(
      s3.EventType.OBJECT_CREATED,
      new SqsDestination(queues.get('identify') as sqs.Queue),
    );
  }

  #bucket(id: string, expiration?: Duration): s3.Bucket {
    return new s3.Bucket(this, id, {
      encryption: s3.BucketEncryption.S3_MANAGED,
      blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
      enforceSSL: true,
      lifecycleRules: [{ abortIncompleteMultipartUploadAfter: Duration.days(7), expiration }],
    });
  }

  #queue(id: string, props: sqs.QueueProps): sqs.Queue {
    return new sqs.Queue(this, id, { encryption: sqs.QueueEncryption.SQS_MANAGED, enforceSSL: true, ...props });
  }

  #refuseLoop(): void {
    if ([this.outputBucket, this.workBucket].some(({ bucketName }) => bucketName === this.inputBucket.bucketName)) {
      throw new Error(
        'inputBucket must differ from outputBucket and workBucket: every file written would be converted in turn, for ever.',
      );
    }
  }

  /** A bucket in another stack that notified our queue would make the stacks depend on each other. */
  #notifyingBucket(): s3.IBucket {
    if (Stack.of(this.inputBucket) === Stack.of(this)) return this.inputBucket;
    return s3.Bucket.fromBucketAttributes(this, 'NotifyingInput', {
      bucketName: this.inputBucket.bucketName,
      bucketArn: this.inputBucket.bucketArn,
    });
  }
}

function constructId(name: FunctionName): string {
  return name.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());
}
