// What a PDF holds beside its pages' own text: comments, form values, bookmarks and attachments.
import { type FlatItem, namedValues, nestLists, paragraph } from '../../model/building.js';
import type { Block } from '../../model/document.js';
import { asDamage } from '../../model/errors.js';
import type { Member } from '../../model/member.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { PdfjsFile } from './pdfjs.js';
import { pdfDate } from './properties.js';

/** What is used of pdfjs-dist's annotation data, which it leaves untyped. */
interface Annotation {
  subtype: string;
  contentsObj?: { str: string };
  titleObj?: { str: string };
  modificationDate?: string | null;
  fieldName?: string;
  fieldType?: string;
  fieldValue?: string | string[] | null;
  options?: { exportValue: string; displayValue: string }[];
  fileId?: string;
  file?: { filename: string };
}

/** A pop-up repeats its parent's text. */
const NOT_COMMENTS = new Set(['Popup', 'Link', 'Widget']);

export async function readAnnotations(file: PdfjsFile, index: number): Promise<{ blocks: Block[]; members: Member[] }> {
  const annotations: Annotation[] = await (await file.getPage(index + 1)).getAnnotations({ intent: 'any' });
  const page = index + 1;
  // The buttons of a radio group all carry the group's value.
  const values = new Map(annotations.flatMap(formValue));
  const comments = annotations.flatMap(({ subtype, contentsObj, titleObj, modificationDate }): Block[] => {
    const text = contentsObj?.str.replace(/\r\n?/g, '\n').trim();
    if (!text || NOT_COMMENTS.has(subtype)) return [];
    return [
      {
        type: 'comment',
        page,
        ...withoutBlanks({ author: titleObj?.str, date: pdfDate(modificationDate) }),
        blocks: [paragraph(text)],
      },
    ];
  });
  return {
    blocks: values.size > 0 ? [{ ...namedValues('form-values', [...values]), page }, ...comments] : comments,
    members: annotations.flatMap(({ fileId, file: attached }) =>
      fileId && attached ? [attachment(file, fileId, attached.filename)] : [],
    ),
  };
}

function formValue({ fieldName, fieldType, fieldValue, options }: Annotation): [string, string][] {
  const shown = [fieldValue ?? []]
    .flat()
    .map((value) => options?.find(({ exportValue }) => exportValue === value)?.displayValue ?? value);
  const text = shown.join(', ').replace(/\r\n?/g, '\n').trim();
  return !text || (fieldType === 'Btn' && text === 'Off') ? [] : [[fieldName || 'Field', text]];
}

export async function readAttachments(file: PdfjsFile): Promise<Member[]> {
  const attachments = (await file.getAttachments()) ?? [];
  return [...attachments].map(([id, { filename }]) => attachment(file, id, filename));
}

function attachment(file: PdfjsFile, id: string, name: string): Member {
  async function* content(): AsyncGenerator<Uint8Array> {
    try {
      const bytes = await file.getAttachmentContent(id);
      if (!bytes) throw new Error('it has no content');
      yield bytes;
    } catch (error) {
      throw asDamage(error, 'attachment');
    }
  }
  return { name, content };
}

interface Bookmark {
  title: string;
  items: Bookmark[];
}

export async function readBookmarks(file: PdfjsFile): Promise<Block[]> {
  const flatten = (bookmarks: Bookmark[], level: number): FlatItem[] =>
    bookmarks.flatMap(({ title, items }) => [
      { type: 'item', level, ordered: false, label: '•', blocks: [paragraph(title.replace(/[\s\0]+/g, ' ').trim())] },
      ...flatten(items, level + 1),
    ]);
  return nestLists(flatten((await file.getOutline()) ?? [], 0));
}
