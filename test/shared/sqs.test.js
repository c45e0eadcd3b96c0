import { describe, expect, test } from 'vitest';
import { parseOptions } from '../../layers/core/model/options.ts';
import { messagesIn } from '../../shared/aws/incoming.ts';
import { sqsHandler } from '../../shared/aws/sqs-handler.ts';
import { SqsQueue } from '../../shared/aws/sqs-queue.ts';

const settings = parseOptions();

function notification(object, more) {
  const record = {
    eventVersion: '2.1',
    eventName: 'ObjectCreated:Put',
    s3: { object: { size: 1, eTag: 'e', sequencer: '0A', ...object } },
    ...more,
  };
  return JSON.stringify({ Records: [record] });
}

const jobOf = (object, given = settings) => messagesIn(notification(object), given)[0].job;

describe('an S3 notification', () => {
  test('has its key decoded', () => {
    const { source, result, id } = jobOf({ key: 'in+box/a%2Bb+%C3%A9%25.pdf' });
    expect(source).toMatchObject({ key: 'in box/a+b é%.pdf', name: 'a+b é%.pdf' });
    expect(result).toEqual({ manifest: 'in box/a+b é%.pdf/manifest.json', folder: `in box/a+b é%.pdf/${id}` });
  });

  test('is dropped for a test event, a folder marker and a deletion', () => {
    const bodies = [
      '{"Event":"s3:TestEvent"}',
      notification({ key: 'a/', size: 0 }),
      notification({ key: 'a' }, { eventName: 'ObjectRemoved:Delete' }),
    ];
    expect(bodies.flatMap((body) => messagesIn(body, settings))).toEqual([]);
  });

  test('is kept for an empty file, and for content under a key that ends in a slash', () => {
    expect([jobOf({ key: 'a', size: 0 }).source.size, jobOf({ key: 'a/', size: 5 }).source.size]).toEqual([0, 5]);
  });

  test('may be of a later minor version, but not of a later major one', () => {
    expect(messagesIn(notification({ key: 'a' }, { eventVersion: '2.15' }), settings)).toHaveLength(1);
    expect(() => messagesIn(notification({ key: 'a' }, { eventVersion: '3.0' }), settings)).toThrow(
      'Records.0.eventVersion',
    );
  });

  test('gives the same id again, and another for another key, version or options', () => {
    const jobs = [
      jobOf({ key: 'a' }),
      jobOf({ key: 'b' }),
      jobOf({ key: 'a', versionId: 'v' }),
      jobOf({ key: 'a' }, parseOptions({ outputs: ['html'] })),
    ];
    expect(new Set(jobs.map(({ id }) => id)).size).toBe(4);
    expect(jobOf({ key: 'a' })).toEqual(jobs[0]);
  });
});

test('a message of an unknown version is refused', () => {
  expect(() =>
    messagesIn(JSON.stringify({ version: 2, stage: 'identify', job: jobOf({ key: 'a' }) }), settings),
  ).toThrow('not valid at: version');
});

describe('the handler', () => {
  async function handle(keys, stage, remainingSeconds = () => 900) {
    const [lines, retries] = [[], []];
    const runtime = {
      pipeline: { settings },
      log: (level, _, fields) => lines.push({ level, ...fields }),
      retryAfter: async (...args) => retries.push(args),
    };
    const Records = keys.map((key) => ({
      messageId: `id-${key}`,
      receiptHandle: key,
      body: notification({ key }),
      attributes: { ApproximateReceiveCount: '2' },
    }));
    const response = await sqsHandler(
      'identify',
      stage,
      runtime,
    )({ Records }, { getRemainingTimeInMillis: () => 1000 * remainingSeconds() });
    return { failed: response.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier), lines, retries };
  }

  test('reports only the message that failed, and brings its retry forward', async () => {
    const { failed, lines, retries } = await handle(['a', 'b', 'c'], async ({ job }) =>
      job.source.key === 'b' ? JSON.parse('private\n    at words') : {},
    );
    expect([failed, retries]).toEqual([['id-b'], [['b', 60]]]);
    expect(lines).toMatchObject([
      { level: 'INFO' },
      { level: 'ERROR', jobId: jobOf({ key: 'b' }).id, error: { name: 'SyntaxError' } },
      { level: 'INFO' },
    ]);
    expect(JSON.stringify(lines)).not.toMatch(/private|words/);
  });

  test('hands back the messages that could not have their full time', async () => {
    let remaining = 900;
    const slow = async () => {
      remaining -= 40;
      return {};
    };
    expect((await handle(['a', 'b', 'c'], slow, () => remaining)).failed).toEqual(['id-c']);
  });
});

describe('the queue', () => {
  const messages = (count, key = 'a') =>
    Array.from({ length: count }, () => messagesIn(notification({ key }), settings)[0]);
  function queueThatRefuses(refuses) {
    const batches = [];
    const send = async ({ input: { Entries } }) => {
      batches.push(Entries);
      return {
        Failed: Entries.filter((entry) => refuses(entry, batches.length)).map(({ Id }) => ({
          Id,
          Code: 'InternalError',
        })),
      };
    };
    return { queue: new SqsQueue({ send }, (stage) => stage), batches };
  }

  test('sends in tens, and sends again only what a batch refused', async () => {
    const { queue, batches } = queueThatRefuses(({ Id }, call) => call === 1 && Id === '3');
    await queue.send(messages(12));
    expect(batches.map((entries) => entries.map(({ Id }) => Id).join('')).sort()).toEqual(['01', '0123456789', '3']);
  });

  test('throws if a message is refused every time', async () => {
    await expect(queueThatRefuses(() => true).queue.send(messages(1))).rejects.toThrow('InternalError');
  });

  test('carries in ASCII the characters that SQS forbids', async () => {
    const { queue, batches } = queueThatRefuses(() => false);
    await queue.send(messages(1, encodeURIComponent('\uffff\x01😀')));
    expect(batches[0][0].MessageBody).toMatch(/^[ -~]+$/);
    expect(messagesIn(batches[0][0].MessageBody, settings)[0].job.source.key).toBe('\uffff\x01😀');
  });
});
