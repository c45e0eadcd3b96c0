// The elements that write a value.
import { offsetAt, offsetText } from '../dates/zones.js';
import { cutShort } from '../facts.js';
import { compilePattern, literalPattern } from '../patterns.js';
import { xmlName } from '../xpath.js';
import type { Instruction } from './instructions.js';
import { commonName, firstMoment, type Item, type ItemValue, textOf } from './items.js';
import {
  type DateStyle,
  durationText,
  type Moment,
  mnemonicOf,
  momentOf,
  momentText,
  notesPattern,
  offsetOf,
  parseDateStyle,
  timeOf,
} from './moments.js';
import { elementPart, type Part, textPart } from './parts.js';
import { itemIn, type Scope } from './scope.js';

type DataElement = (instruction: Instruction, scope: Scope) => Part[];

/** The item that an element names, or else the one around it does. */
export function mainItem({ attributes: { name } }: Instruction, scope: Scope): Item | undefined {
  scope.run.lastName = name ?? scope.run.lastName;
  const item = itemIn(scope, name ?? scope.itemName);
  if (item?.cutType) scope.run.warnings.add('enrichment-failed', cutShort(item.cutType));
  return item;
}

function eachValue(write: (value: ItemValue, instruction: Instruction, scope: Scope) => string): DataElement {
  return (instruction, scope) => {
    const values = mainItem(instruction, scope)?.values ?? [];
    return [textPart(values.map((value) => write(value, instruction, scope)).join(', '))];
  };
}

function content(isRich: boolean): DataElement {
  return (instruction, scope) => {
    const item = instruction.kind === 'body' ? scope.object.items.get('$Body') : mainItem(instruction, scope);
    return [item?.isBody ? { kind: 'body', isRich } : textPart(textOf(item))];
  };
}

/** A value that is no date is written as it is. */
function date(patternOf: (moment: Moment, style: DateStyle, scope: Scope) => string): DataElement {
  return eachValue((value, { attributes }, scope) => {
    const [moment, style] = [momentOf(value), { ...scope.run.style, ...parseDateStyle(attributes.format) }];
    return moment ? momentText(moment, patternOf(moment, style, scope), style, scope.run.plan.timeZone) : value.text;
  });
}

function keyViewPattern({ hasTime }: Moment, { KV }: DateStyle, { run }: Scope): string {
  const pattern = run.plan.dateFormats[KV ?? 'default'];
  if (KV !== undefined && !pattern)
    run.warnings.add(
      'record-note',
      `Dates in the format KV=${KV} are written as in ISO 8601. Give it a pattern in record.dateFormats.`,
    );
  return pattern ?? (hasTime ? 'yyyy-MM-dd HH:mm:ss' : 'yyyy-MM-dd');
}

const time: DataElement = (instruction, scope) => {
  const [start, end] = [mainItem(instruction, scope), itemIn(scope, instruction.attributes.item)].map(firstMoment);
  const { timeZone } = scope.run.plan;
  return start && end ? [textPart(durationText(timeOf(end, timeZone) - timeOf(start, timeZone)))] : [];
};

const zone: DataElement = (instruction, scope) => {
  const moment = firstMoment(mainItem(instruction, scope));
  return moment ? [textPart(mnemonicOf(moment, scope.run.plan.timeZone))] : [];
};

const zoneUtc: DataElement = (instruction, scope) => {
  const { timeZone } = scope.run.plan;
  const named = firstMoment(mainItem(instruction, scope));
  if (!named && instruction.attributes.name) return [];
  const moment = named ?? firstMoment(itemIn(scope, 'created'));
  return [textPart(`(UTC${offsetText(moment ? offsetOf(moment, timeZone) : offsetAt(timeZone, 0))})`)];
};

/** Pictures are those that came with the template. A document's value only chooses among them. */
const picture: DataElement = (instruction, scope) => {
  const { kind, attributes } = instruction;
  const chosen = kind === 'logo' ? [textOf(itemIn(scope, 'Logo')), 'logo'] : [textOf(mainItem(instruction, scope))];
  const names = (attributes.file ?? attributes.link) ? [attributes.file ?? attributes.link] : chosen;
  const [url] = names.flatMap((name) => imageNamed(name ?? '', scope.run.plan.images) ?? []);
  if (!url && attributes.link)
    scope.run.warnings.add('record-note', `The folder images has no picture for the link ${attributes.link}.`);
  return url || kind === 'image_uri' ? [{ kind: 'image', url: url ?? '', isBare: kind === 'image_uri' }] : [];
};

/** With or without its extension, in any case. */
export function imageNamed(name: string, images: [file: string, url: string][]): string | undefined {
  const wanted = name.toLowerCase();
  return images.find(([file]) => [file, file.replace(/\.\w+$/, '')].some((form) => form.toLowerCase() === wanted))?.[1];
}

const wildcards = new Map<string, RegExp>();

/** `patterns` are parted by commas, and may have "*" and "?". With none, all match. */
export function matchesAny(name: string, patterns: string | undefined): boolean {
  if (!patterns?.trim()) return true;
  if (!wildcards.has(patterns)) {
    const sourceOf = (sign: string) => ({ '*': '.*', '?': '.' })[sign] ?? literalPattern(sign);
    const sources = patterns.split(',').map((pattern) => [...pattern.trim()].map(sourceOf).join(''));
    wildcards.set(patterns, new RegExp(`^(?:${sources.join('|')})$`, 'isu'));
  }
  return (wildcards.get(patterns) as RegExp).test(name);
}

const attributesOf: DataElement = ({ attributes, element }, { items, replacements, run }) => {
  const { attr_pattern: patterns, attr_regex: regex, node_name: nodeName, name_attr: nameAttribute } = attributes;
  const listed = replacements.apply(element.textContent ?? '').trim();
  const tests = [
    ...[patterns, listed].filter(Boolean).map((list) => (name: string) => matchesAny(name, list)),
    ...(regex ? [(name: string) => compilePattern(regex).exec(name)?.[0] === name] : []),
  ];
  const chosen = items.listed().filter(({ name }) => tests.length === 0 || tests.some((test) => test(name)));
  for (const { cutType } of chosen) if (cutType) run.warnings.add('enrichment-failed', cutShort(cutType));
  const parts = chosen.flatMap(({ name, values }) =>
    values.map(({ text }) =>
      nameAttribute
        ? elementPart(nodeName ?? 'attr', [textPart(text)], [[nameAttribute, name]])
        : elementPart(xmlName(name), [textPart(text)]),
    ),
  );
  return nodeName && !nameAttribute ? [elementPart(nodeName, parts)] : parts;
};

export const DATA_ELEMENTS: Record<string, DataElement> = {
  text: content(false),
  rich: content(true),
  form: content(true),
  body: content(true),
  addr: eachValue((value, { attributes }) => (attributes.type ? commonName(value) : value.text)),
  name: (_, scope) => {
    const name = scope.itemName ?? scope.run.lastName;
    return name && itemIn(scope, name) ? [textPart(name)] : [];
  },
  index: (_, { index }) => [textPart(`${index ?? ''}`)],
  date: date(notesPattern),
  date_kv: date(keyViewPattern),
  time,
  zone,
  zone_utc: zoneUtc,
  logo: picture,
  image: picture,
  image_uri: picture,
  _ATTRS: attributesOf,
};
