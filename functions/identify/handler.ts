import { sqsHandler } from '../../shared/aws/sqs-handler.js';
import { identify } from './stage.js';

export const handler = sqsHandler('identify', identify);
