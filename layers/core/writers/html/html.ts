import type { Writer } from '../writers.js';
import { htmlWriting } from './html-writing.js';

export const write: Writer = (document, createFile, settings, means) =>
  htmlWriting(document, settings, means, {
    extension: 'html',
    open: (name, page) => createFile(name, 'text/html', page),
  });
