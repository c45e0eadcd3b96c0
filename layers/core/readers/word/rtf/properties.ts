import {
  type CustomType,
  customMetadata,
  localDate,
  type Metadata,
  parsedProperty,
  splitKeywords,
  withoutBlanks,
} from '../../../model/metadata.js';
import type { RtfHeader } from './header.js';
import { type Group, groupsBelow, groupsIn, isGroup, isWord, valueIn } from './syntax.js';

const TYPES = new Map<number | undefined, CustomType>([
  [3, 'integer'],
  [5, 'number'],
  [7, 'date'],
  [11, 'boolean'],
  [64, 'date'],
]);

/** What a group says about the document. Nothing if it is about something else. */
export function propertiesIn(group: Group, header: RtfHeader): Partial<Metadata> | undefined {
  const text = (one: Group | undefined) => header.textOf(one).trim();
  if (group.name === 'generator') return withoutBlanks({ application: text(group).replace(/;$/, '') });
  if (group.name === 'template') return withoutBlanks({ template: text(group) });
  if (group.name === 'userprops') return userProperties(group, text);
  if (group.name !== 'info') return undefined;
  // Where a field has a Unicode twin, that comes last.
  const field = (name: string) => groupsBelow(group, name).at(-1);
  const count = (name: string) => valueIn(field(name), name) ?? valueIn(group, name);
  const date = (name: string) => {
    const [year = 0, month = 0, day = 0, ...time] = ['yr', 'mo', 'dy', 'hr', 'min', 'sec'].map(
      (unit) => valueIn(field(name), unit) ?? 0,
    );
    return localDate(year, month, day, ...time);
  };
  return withoutBlanks({
    title: text(field('title')),
    author: text(field('author')),
    subject: text(field('subject')),
    description: text(field('doccomm')),
    keywords: splitKeywords(text(field('keywords'))),
    category: text(field('category')),
    lastModifiedBy: text(field('operator')),
    company: text(field('company')),
    manager: text(field('manager')),
    hyperlinkBase: text(field('hlinkbase')),
    created: date('creatim'),
    modified: date('revtim'),
    printed: date('printim'),
    revision: count('version')?.toString(),
    editingSeconds: (count('edmins') ?? Number.NaN) * 60,
    pageCount: count('nofpages'),
    wordCount: count('nofwords'),
    characterCount: count('nofchars'),
    characterCountWithSpaces: count('nofcharsws'),
  });
}

/** A name, a type and a value follow each other, in a group of their own or not. */
function userProperties(group: Group, text: (group: Group) => string): Partial<Metadata> {
  const isField = ({ name }: Group) => name === 'propname' || name === 'staticval';
  const nodes = group.nodes.flatMap((node) =>
    isGroup(node) && !isField(node) && groupsIn(node).some(isField) ? node.nodes : node,
  );
  let [name, type] = ['', undefined as number | undefined];
  return customMetadata(
    nodes.flatMap((node) => {
      if (isWord(node) && node.word === 'proptype') type = node.value;
      if (!isGroup(node)) return [];
      if (node.name === 'propname') name = text(node);
      if (node.name !== 'staticval') return [];
      // A date is written as its author's system would, and only one that begins with the year is beyond doubt.
      const value = text(node);
      const [, year, month = '', day = ''] =
        (TYPES.get(type) === 'date' && /^(\d{4})\D+(\d\d?)\D+(\d\d?)\D*$/.exec(value)) || [];
      if (year)
        return { name, type: 'date' as const, value: `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}` };
      const isDoubtful = TYPES.get(type) === 'date' && !/^\d{4}-\d\d-\d\dT/.test(value);
      return parsedProperty(name, isDoubtful ? 'text' : (TYPES.get(type) ?? 'text'), value);
    }),
  );
}
