import { register } from 'node:module';
import { S3Client } from '@aws-sdk/client-s3';
import { SNSClient } from '@aws-sdk/client-sns';
import { SQSClient } from '@aws-sdk/client-sqs';

register('./no-sqlite.js', import.meta.url);
const { buildApp } = await import('fauxqs');

export const ACCOUNT = '000000000000';
export const REGION = 'us-east-1';

/** S3, SQS and SNS on loopback. `prepare` may add hooks to the server before it listens. */
export async function startServer(prepare = () => {}) {
  const app = buildApp({ logger: false, ordering: { seed: 1 } });
  prepare(app);
  const endpoint = await app.listen({ host: '127.0.0.1', port: 0 });
  const config = { endpoint, region: REGION, credentials: { accessKeyId: 'test', secretAccessKey: 'test' } };
  return {
    endpoint,
    s3: new S3Client(config),
    sqs: new SQSClient(config),
    sns: new SNSClient(config),
    stop: () => app.close(),
  };
}
