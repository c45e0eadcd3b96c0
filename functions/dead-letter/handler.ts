import { sqsHandler } from '../../shared/aws/sqs-handler.js';
import { deadLetter } from './stage.js';

export const handler = sqsHandler('dead-letter', deadLetter);
