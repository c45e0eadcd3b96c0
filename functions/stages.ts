import type { Message } from '../shared/messages.js';
import type { Stage } from '../shared/ports.js';
import { convert } from './convert/stage.js';
import { enrich } from './enrich/stage.js';
import { identify } from './identify/stage.js';
import { splitArchive } from './split-archive/stage.js';

const stages = { identify, 'split-archive': splitArchive, convert, 'convert-office': convert, enrich };

/** Runs whichever stage the message names, for a process that hosts them all. */
export const runStage: Stage<Message> = (message, pipeline) =>
  (stages[message.stage] as Stage<Message>)(message, pipeline);
