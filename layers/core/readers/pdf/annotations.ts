// What a PDF holds beside its pages' own text: comments, form values and attachments.
import { namedValues, paragraph } from '../../model/building.js';
import type { Block, Run } from '../../model/document.js';
import { asDamage } from '../../model/errors.js';
import type { Member } from '../../model/member.js';
import { withoutBlanks } from '../../model/metadata.js';
import { hiddenBlocks } from '../../model/tree.js';
import { around, between, boxOf, type Point } from './layout/geometry.js';
import type { PdfjsFile, PdfjsPage } from './pdfjs.js';
import { pdfDate } from './properties.js';

/** What is used of pdfjs-dist's annotation data, which it leaves untyped. */
interface Annotation {
  id: string;
  subtype: string;
  rect: number[];
  pushButton?: boolean;
  combo?: boolean;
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

export async function readAnnotations(
  file: PdfjsFile,
  index: number,
): Promise<{ blocks: Block[]; members: Member[]; hasFields: boolean }> {
  const source = await file.getPage(index + 1);
  const annotations: Annotation[] = await source.getAnnotations({ intent: 'any' });
  const viewport = source.getViewport({ scale: 1 });
  const corner = (x = 0, y = 0) => viewport.convertToViewportPoint(x, y) as Point;
  const placed = (list: Annotation[]) => ({
    page: index + 1,
    box: boxOf(around(list.map(({ rect }) => between(corner(rect[0], rect[1]), corner(rect[2], rect[3]))))),
  });
  const fields = annotations.filter(({ subtype }) => subtype === 'Widget');
  const captions = fields.some(({ pushButton }) => pushButton) ? await drawnTexts(source) : new Map<string, string>();
  // The buttons of a radio group all carry the group's value.
  const values = new Map(
    fields.flatMap((field) => formValue(field.pushButton ? { ...field, fieldValue: captions.get(field.id) } : field)),
  );
  const filled = namedValues(
    'form-values',
    [...values].map(([name, value]) => [shortName(name), value]),
  );
  for (const [place, name] of [...values.keys()].entries()) {
    const own = placed(fields.filter(({ fieldName }) => (fieldName || 'Field') === name));
    Object.assign(filled.runs[2 * place + 1] as Run, own);
  }
  const choices = fields.flatMap((field) => otherChoices(field).map((block) => ({ ...block, ...placed([field]) })));
  const comments = annotations.flatMap((annotation): Block[] => {
    const { subtype, contentsObj, titleObj, modificationDate } = annotation;
    const text = contentsObj?.str.replace(/\r\n?/g, '\n').trim();
    if (!text || NOT_COMMENTS.has(subtype)) return [];
    const signature = withoutBlanks({ author: titleObj?.str, date: pdfDate(modificationDate) });
    return [
      {
        type: 'comment',
        ...placed([annotation]),
        ...signature,
        blocks: [{ ...paragraph(text), ...placed([annotation]) }],
      },
    ];
  });
  source.cleanup();
  return {
    blocks: [...(values.size > 0 ? [{ ...filled, ...placed(fields) }] : []), ...choices, ...comments],
    hasFields: fields.length > 0,
    members: annotations.flatMap(({ fileId, file: attached }) =>
      fileId && attached ? [attachment(file, fileId, attached.filename)] : [],
    ),
  };
}

/** The text that each annotation draws, by its id. A button has its caption nowhere else that pdfjs-dist reads. */
async function drawnTexts(page: PdfjsPage): Promise<Map<string, string>> {
  const { OPS } = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const { fnArray, argsArray } = await page.getOperatorList();
  const texts = new Map<string, string>();
  let id: string | undefined;
  for (const [index, operation] of fnArray.entries()) {
    const [first] = argsArray[index] ?? [];
    if (operation === OPS.beginAnnotation) id = first;
    if (operation !== OPS.showText || id === undefined) continue;
    const shown = (first as ({ unicode?: string } | number | null)[]).map((glyph) =>
      typeof glyph === 'object' ? (glyph?.unicode ?? '') : '',
    );
    texts.set(id, `${texts.get(id) ?? ''} ${shown.join('')}`);
  }
  return texts;
}

/** A list box shows what is not chosen too. A drop-down has it hidden. */
function otherChoices({ fieldName, fieldValue, options = [], combo }: Annotation): Block[] {
  const chosen = [fieldValue ?? []].flat();
  const others = options.filter(
    ({ exportValue, displayValue }) => displayValue.trim() && !chosen.includes(exportValue),
  );
  if (others.length === 0) return [];
  const block = namedValues('form-values', [
    [`${shortName(fieldName || 'Field')}, not chosen`, others.map(({ displayValue }) => displayValue).join(', ')],
  ]);
  return combo ? hiddenBlocks([block]) : [block];
}

/** An XFA form names a field by its whole path: "form[0].Page1[0].City[0]". */
function shortName(name: string): string {
  return /\]\.([^.[]+)\[\d+\]$/.exec(name)?.[1] ?? name;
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
