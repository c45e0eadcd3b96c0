import { PublishCommand, type SNSClient } from '@aws-sdk/client-sns';
import type { DocumentFinished } from '../events.js';
import type { Events } from '../ports.js';
import { asciiJson } from './ascii-json.js';

export class SnsEvents implements Events {
  constructor(
    private readonly client: SNSClient,
    private readonly topicArn: () => string,
  ) {}

  async publish(event: DocumentFinished): Promise<void> {
    const attribute = (StringValue: string) => ({ DataType: 'String', StringValue });
    await this.client.send(
      new PublishCommand({
        TopicArn: this.topicArn(),
        Message: asciiJson(event),
        MessageAttributes: {
          type: attribute(event.type),
          status: attribute(event.data.status),
          format: attribute(event.data.format),
        },
      }),
    );
  }
}
