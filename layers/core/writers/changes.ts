import { sameFields } from '../model/building.js';
import type { Revision } from '../model/document.js';
import { visitBlocks } from '../model/tree.js';
import { element, escapeHtml } from './html/markup.js';
import { pageHead } from './html/page.js';
import { inRevisionTag } from './html/runs.js';
import type { OutputFile, Writer } from './writers.js';

const COLUMNS = ['Change', 'Reviewer', 'Date', 'Text'];

/** A page that lists the tracked changes, in the order of the text. A document with none has no such page. */
export const write: Writer = ({ metadata }, createFile, { revisionMarkup }) => {
  const title = metadata.title ? `Changes to ${metadata.title}` : 'Changes';
  const { summaryStart = `${pageHead({ ...metadata, title })}\n<section>\n${element('h1', {}, escapeHtml(title))}` } =
    revisionMarkup;
  const { summaryEnd = '</section>\n</body>\n</html>' } = revisionMarkup;
  const header = element('tr', {}, COLUMNS.map((name) => element('th', {}, name)).join(''));
  let file: OutputFile | undefined;
  return {
    async section({ blocks }) {
      const changes: { revision: Revision; text: string }[] = [];
      let open: (typeof changes)[number] | undefined;
      visitBlocks(blocks, (block) => {
        if (!('runs' in block)) return;
        let separator = '\n';
        for (const { revision, text, picture } of block.runs) {
          const shown = picture ? `[${picture.description ?? 'Picture'}]` : text;
          if (open && revision && sameFields(open.revision, revision)) {
            open.text += separator + shown;
          } else {
            open = revision && { revision, text: shown };
            if (open) changes.push(open);
          }
          separator = '';
        }
      });
      if (changes.length === 0) return;
      const opening = file ? '' : `${summaryStart}\n<table>\n${header}`;
      file ??= createFile('changes.html', 'text/html');
      await file.write(opening + changes.map(({ revision, text }) => `\n${rowOf(revision, text)}`).join(''));
    },
    end: async () => file?.write(`\n</table>\n${summaryEnd}\n`),
  };
};

function rowOf(revision: Revision, text: string): string {
  const { kind, moved, author = '', date = '' } = revision;
  const [added, removed] = moved ? ['Moved here', 'Moved away'] : ['Inserted', 'Deleted'];
  const cells = [
    kind === 'insertion' ? added : removed,
    escapeHtml(author),
    escapeHtml(date),
    inRevisionTag(escapeHtml(text).replaceAll('\n', '<br>'), revision),
  ];
  return element('tr', {}, cells.map((html) => element('td', {}, html)).join(''));
}
