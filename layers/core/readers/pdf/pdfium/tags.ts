import { floatsFrom, type Pdfium, textFrom } from '../../../bytes/pdfium.js';
import type { Tag } from '../page-content.js';

const DEEPEST_TAG = 100;

/** The part of the document's structure tree that has content on this page. */
export function readTags(engine: Pdfium, page: number): Tag[] {
  const tree = engine.FPDF_StructTree_GetForPage(page);
  if (!tree) return [];
  const roots = Array.from({ length: Math.max(0, engine.FPDF_StructTree_CountChildren(tree)) }, (_, index) =>
    engine.FPDF_StructTree_GetChildAtIndex(tree, index),
  );
  const tags = roots.filter(Boolean).map((root) => tagOf(engine, root, 0));
  engine.FPDF_StructTree_Close(tree);
  return tags;
}

function tagOf(engine: Pdfium, element: number, depth: number): Tag {
  const { direct } = engine;
  const type = textFrom(engine, 'utf16le', (...buffer) => direct.FPDF_StructElement_GetType(element, ...buffer));
  const tag: Tag = { type, children: [] };
  for (
    let index = 0, count = depth < DEEPEST_TAG ? direct.FPDF_StructElement_CountChildren(element) : 0;
    index < count;
    index++
  ) {
    const inner = direct.FPDF_StructElement_GetChildAtIndex(element, index);
    const mark = inner ? -1 : direct.FPDF_StructElement_GetChildMarkedContentID(element, index);
    if (inner || mark >= 0) tag.children.push(inner ? tagOf(engine, inner, depth + 1) : mark);
  }
  if (type === 'Figure')
    tag.description = textFrom(engine, 'utf16le', (...buffer) =>
      direct.FPDF_StructElement_GetAltText(element, ...buffer),
    );
  if (type === 'TD' || type === 'TH')
    [tag.rowSpan, tag.columnSpan] = ['RowSpan', 'ColSpan'].map((name) => numberAttribute(engine, element, name));
  return tag;
}

function numberAttribute(engine: Pdfium, element: number, name: string): number | undefined {
  for (let index = 0, count = engine.FPDF_StructElement_GetAttributeCount(element); index < count; index++) {
    const value = engine.FPDF_StructElement_Attr_GetValue(
      engine.FPDF_StructElement_GetAttributeAtIndex(element, index),
      name,
    );
    if (value) return floatsFrom(engine, 1, (at) => engine.FPDF_StructElement_Attr_GetNumberValue(value, at))?.[0];
  }
  return undefined;
}
