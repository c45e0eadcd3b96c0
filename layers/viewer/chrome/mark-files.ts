import { make } from '../dom.js';
import { annotationOf, marksIn } from '../marks/serialization.js';
import type { Session } from '../session.js';

/** As a file for `docmill convert --annotations`. */
export function saveMarks({ marks, contents }: Session): void {
  const json = JSON.stringify(
    marks.all.map((mark) => annotationOf(mark, contents)),
    undefined,
    2,
  );
  const href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
  make('a', { href, download: `${contents.head.name.split('/').at(-1) || 'document'}.marks.json` }).click();
  marks.hasUnsaved = false;
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function openMarks({ marks, core }: Session): void {
  const input = make('input', { type: 'file', accept: '.json,application/json' });
  input.onchange = async () => {
    try {
      for (const file of input.files ?? []) for (const mark of marksIn(await file.text())) marks.add(mark);
    } catch (error) {
      core.frame.messages.show((error as Error).message, { canClose: true });
    }
  };
  input.click();
}
