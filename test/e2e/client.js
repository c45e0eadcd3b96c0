// What a user of the deployed pipeline does: upload, subscribe, and read results through their manifests.
import { createHash } from 'node:crypto';
import { GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { SubscribeCommand } from '@aws-sdk/client-sns';
import { CreateQueueCommand, DeleteMessageCommand, ReceiveMessageCommand } from '@aws-sdk/client-sqs';
import { expect } from 'vitest';
import { ACCOUNT, REGION } from './server.js';

export async function clientOf({ s3, sqs, sns, outputs }) {
  const { QueueUrl: subscriber } = await sqs.send(new CreateQueueCommand({ QueueName: 'subscriber' }));
  const Endpoint = `arn:aws:sqs:${REGION}:${ACCOUNT}:subscriber`;
  await sns.send(
    new SubscribeCommand({
      TopicArn: outputs.Topic,
      Protocol: 'sqs',
      Endpoint,
      Attributes: { RawMessageDelivery: 'true' },
    }),
  );

  const get = async (Bucket, Key) =>
    Buffer.from(await (await s3.send(new GetObjectCommand({ Bucket, Key }))).Body.transformToByteArray());

  /** The manifest at `key`, with its files, which must match their hashes, and its children. */
  const resultAt = async (key) => {
    const manifest = JSON.parse(await get(outputs.OutputBucket, key));
    const beside = (url) => key.replace(/[^/]*$/, '') + decodeURIComponent(url);
    const content = {};
    for (const [output, files] of [...Object.entries(manifest.files), ['resources', manifest.resources]]) {
      for (const { url, size, sha256 } of files) {
        content[output] = await get(outputs.OutputBucket, beside(url));
        expect([content[output].length, createHash('sha256').update(content[output]).digest('hex')]).toEqual([
          size,
          sha256,
        ]);
      }
    }
    return {
      ...manifest,
      key,
      content,
      members: await Promise.all(manifest.children.map((child) => resultAt(beside(child.manifest)))),
    };
  };

  const takeMessages = async (QueueUrl) => {
    const { Messages = [] } = await sqs.send(
      new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: 10, MessageAttributeNames: ['All'] }),
    );
    for (const { ReceiptHandle } of Messages) await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
    return Messages.length === 0 ? [] : [...Messages, ...(await takeMessages(QueueUrl))];
  };

  return {
    upload: (Key, Body, Metadata) =>
      s3.send(new PutObjectCommand({ Bucket: outputs.InputBucket, Key, Body, Metadata })),
    source: (key) => get(outputs.InputBucket, key),
    output: (Key) => s3.send(new GetObjectCommand({ Bucket: outputs.OutputBucket, Key })),
    resultAt,
    result: (key) => resultAt(`${key}/manifest.json`),
    takeMessages,
    takeEvents: async () =>
      (await takeMessages(subscriber)).map(({ Body, MessageAttributes }) => ({
        ...JSON.parse(Body),
        attributes: MessageAttributes,
      })),
  };
}
