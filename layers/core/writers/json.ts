import type { Writer } from './writers.js';

/** The model itself, one piece to a line. */
export const write: Writer = ({ metadata }, createFile) => {
  const file = createFile('document.json', 'application/json');
  const opening = `{"version":1,"metadata":${JSON.stringify(metadata)},"sections":[`;
  let isFirst = true;
  return {
    async section({ text: _, offset: __, pageStart: ___, ...section }) {
      await file.write(`${isFirst ? opening : ','}\n${JSON.stringify(section)}`);
      isFirst = false;
    },
    end: () => file.write(`${isFirst ? opening : ''}\n]}\n`),
  };
};
