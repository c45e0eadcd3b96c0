import type { Metadata } from '../../core/model/metadata.js';

export interface DocumentProperties {
  general: Record<string, string>;
  statistics: Record<string, string | number>;
  other: { name: string; value: string | number | boolean }[];
}

/** Their names here, and in the manifest. */
const GENERAL = {
  title: 'title',
  author: 'author',
  company: 'company',
  subject: 'subject',
  keywords: 'keywords',
  category: 'category',
  creationDate: 'created',
  lastSaveDate: 'modified',
};

const STATISTICS = {
  charCount: 'characterCount',
  pageCount: 'pageCount',
  wordCount: 'wordCount',
  byteCount: 'byteCount',
  lineCount: 'lineCount',
  paraCount: 'paragraphCount',
  slideCount: 'slideCount',
  hiddenSlideCount: 'hiddenSlideCount',
  noteCount: 'noteCount',
  charCountWithSpaces: 'characterCountWithSpaces',
  lastPrintDate: 'printed',
  lastSavedBy: 'lastModifiedBy',
  revisionNumber: 'revision',
  versionNumber: 'version',
  completedDate: 'completed',
  editMinutes: 'editMinutes',
};

export function propertiesOf({ custom, keywords, editingSeconds, task, ...standard }: Metadata): DocumentProperties {
  const all = {
    ...standard,
    keywords: keywords?.join(', '),
    editMinutes: editingSeconds && Math.round(editingSeconds / 60),
    completed: task?.completed,
  };
  const left = new Map(Object.entries(all).filter(([, value]) => value !== undefined && typeof value !== 'object'));
  const take = (names: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(names).flatMap(([name, own]) => {
        const value = left.get(own);
        return left.delete(own) ? [[name, value as string]] : [];
      }),
    );
  const [general, statistics] = [take(GENERAL), take(STATISTICS)];
  return {
    general,
    statistics,
    other: [...left, ...Object.entries(custom)].map(([name, value]) => ({ name, value: value as string })),
  };
}
