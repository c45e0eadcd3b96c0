import { Cursor } from '../../../bytes/cursor.js';
import { checkBox } from '../fields.js';
import { stringsOf } from './file.js';

const DATA_AT = 68;
const FORM_DATA = 0xffffffff;
const KIND = { checkBox: 1, dropDown: 2 };
const UNSET = 25;
const TEXTS_BEFORE_THE_CHOICES = 5;

/** What a check box or a drop-down shows, from its FFData. Nothing for other fields' data. */
export function formValue(data: Buffer, offset: number): string {
  const cursor = new Cursor(data, offset + DATA_AT);
  if (cursor.left < 6 || cursor.u32() !== FORM_DATA) return '';
  const bits = cursor.u16();
  const [kind, result] = [bits & 3, (bits >> 2) & 0x1f];
  if (kind !== KIND.checkBox && kind !== KIND.dropDown) return '';
  const skipText = () => cursor.skip(cursor.u16() * 2 + 2);
  cursor.skip(4);
  const preset = skipText().u16();
  const value = result === UNSET ? preset : result;
  if (kind === KIND.checkBox) return checkBox(value !== 0);
  cursor.repeat(TEXTS_BEFORE_THE_CHOICES, skipText);
  return stringsOf(cursor)[value] ?? '';
}
