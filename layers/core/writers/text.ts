import type { Writer } from './writers.js';

export const write: Writer = (_document, createFile) => {
  const file = createFile('text.txt', 'text/plain');
  return { section: ({ text }) => file.write(text), end: (rest) => file.write(rest) };
};
