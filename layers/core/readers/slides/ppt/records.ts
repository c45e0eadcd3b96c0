// The types of PowerPoint's records ([MS-PPT] 2.13.24).
import { type ArtRecord, findRecord, recordsIn } from '../../office/art/records.js';

export const PPT = {
  document: 0x03e8,
  documentAtom: 0x03e9,
  slideAtom: 0x03ef,
  notesAtom: 0x03f1,
  environment: 0x03f2,
  slideEntry: 0x03f3,
  showSettings: 0x03f9,
  macroInfo: 0x03ff,
  macroInfoAtom: 0x0400,
  objectList: 0x0409,
  drawingGroup: 0x040b,
  drawing: 0x040c,
  newerPlaceholder: 0x0420,
  documentInfo: 0x07d0,
  fonts: 0x07d5,
  colorScheme: 0x07f0,
  objectReference: 0x0bc1,
  placeholder: 0x0bc3,
  outlineReference: 0x0f9e,
  textHeader: 0x0f9f,
  wideText: 0x0fa0,
  textStyles: 0x0fa1,
  masterStyles: 0x0fa3,
  narrowText: 0x0fa8,
  numberingStyles: 0x0fac,
  outlineNumbering: 0x0fae,
  outlineNumberingHeader: 0x0faf,
  font: 0x0fb7,
  string: 0x0fba,
  objectAtom: 0x0fc3,
  embeddedObject: 0x0fcc,
  linkAtom: 0x0fd3,
  link: 0x0fd7,
  slideNumberField: 0x0fd8,
  margins: 0x0fd9,
  marginsAtom: 0x0fda,
  linkRange: 0x0fdf,
  control: 0x0fee,
  slideList: 0x0ff0,
  action: 0x0ff2,
  actionAtom: 0x0ff3,
  userEdit: 0x0ff5,
  todayField: 0x0ff7,
  dateField: 0x0ff8,
  headerField: 0x0ff9,
  footerField: 0x0ffa,
  formattedDateField: 0x1015,
  tags: 0x1388,
  binaryTag: 0x138a,
  binaryTagData: 0x138b,
  comment: 0x2ee0,
  commentAtom: 0x2ee1,
};

export function withInstance(parent: ArtRecord | undefined, type: number, instance: number): ArtRecord | undefined {
  return recordsIn(parent, type).find((record) => record.instance === instance);
}

export function stringIn(parent: ArtRecord | undefined, instance: number): string | undefined {
  return withInstance(parent, PPT.string, instance)?.body.toString('utf16le');
}

/** What versions after 97 added lies in tags, so that 97 can pass over it. */
export function extensionsOf(parent: ArtRecord | undefined, type: number): ArtRecord[] {
  return recordsIn(findRecord(parent, PPT.tags), PPT.binaryTag).flatMap((tag) =>
    recordsIn(findRecord(tag, PPT.binaryTagData), type),
  );
}
