// The options of annotations and redaction.
import * as v from 'valibot';
import { cellsOf } from './cell-addresses.js';
import { builtInEntities, type EnrichmentSettings } from './enrichment-options.js';
import { OptionsError } from './errors.js';
import { flag, group, inRange, matching, oneOf, text, UNBOUNDED } from './option-parts.js';

/** The text is searched in blocks, which overlap by four times this. */
const LONGEST_PHRASE = 1000;

const phraseAllowed = `a text of at most ${LONGEST_PHRASE} characters that is not blank`;
const phrase = v.pipe(matching(/[^\s\p{Cf}]/u, phraseAllowed), v.maxLength(LONGEST_PHRASE, phraseAllowed));
const offset = inRange(0, UNBOUNDED);
const ordinal = inRange(1, UNBOUNDED);
const color = v.pipe(
  matching(/^#([\da-f]{3}){1,2}$/i, 'a colour such as "#ffcc00"'),
  v.transform((given) => (given.length === 4 ? given.replace(/\w/g, '$&$&') : given).toLowerCase()),
);
const position = v.pipe(v.number('a number of points'), v.finite('a number of points'));
const length = v.pipe(position, v.gtValue(0, 'more than 0'));
const cellsAllowed = 'a cell or a range, such as "B2", "B2:D9", "C:C" or "2:5"';

const lookEntries = {
  color: v.optional(color),
  background: v.optional(color),
  bold: v.optional(flag),
  italic: v.optional(flag),
  underline: v.optional(flag),
  strike: v.optional(flag),
  capitals: v.optional(v.union([oneOf(['all', 'small']), v.literal(false)], 'all, small or false')),
  script: v.optional(v.union([oneOf(['super', 'sub']), v.literal(false)], 'super, sub or false')),
};

const annotationEntries = {
  type: oneOf(['highlight', 'insert', 'hide', 'redact']),
  start: v.optional(offset),
  end: v.optional(offset),
  at: v.optional(offset),
  text: v.optional(text),
  before: v.optional(phrase),
  after: v.optional(phrase),
  ignoreCase: v.optional(flag),
  wholeWords: v.optional(flag),
  entity: v.optional(text),
  page: v.optional(ordinal),
  box: v.optional(
    v.strictObject({ x: position, y: position, width: length, height: length }, 'an object of x, y, width and height'),
  ),
  sheet: v.optional(v.union([text, ordinal], "a sheet's name, or its number from 1")),
  cells: v.optional(
    v.pipe(
      v.string(cellsAllowed),
      v.check((cells) => cellsOf(cells) !== undefined, cellsAllowed),
    ),
  ),
  member: v.optional(v.array(ordinal, "a list of members' numbers, such as [3, 1]")),
  ...lookEntries,
  link: v.optional(text),
  bookmark: v.optional(matching(/^[\p{L}\p{N}_.-]+$/u, 'a name of letters, digits, hyphens, dots and underscores')),
  // Comments and the like are the viewer's own business, and go no further.
  viewer: v.optional(v.object({ obstacle: v.optional(oneOf(['stamp', 'area', 'offsets'])) }, 'an object')),
};

const redactionEntries = {
  replacement: v.optional(text),
  pictures: v.optional(oneOf(['check', 'trust']), 'check'),
};

const annotationSchema = v.strictObject(annotationEntries, 'an object');

export const annotatingEntries = {
  annotations: v.optional(v.array(annotationSchema, 'a list of annotations'), []),
  redaction: group(redactionEntries),
};

export const annotatingGroups = { annotations: annotationEntries, redaction: redactionEntries };

export type Annotation = v.InferOutput<typeof annotationSchema>;

type Field = keyof Annotation;

export const LOOK_FIELDS = Object.keys(lookEntries) as (keyof typeof lookEntries)[];

const HOW_TO_SEEK: Field[] = ['ignoreCase', 'wholeWords'];

/** The ways to say where an annotation applies, each with the fields that go with it. */
const STRETCHES = new Map<Field, Field[]>([
  ['start', ['end', 'member']],
  ['text', HOW_TO_SEEK],
  ['entity', []],
  ['box', ['page', 'member']],
  ['cells', ['sheet', 'member']],
]);
const POINTS = new Map<Field, Field[]>([
  ['at', ['member']],
  ['before', HOW_TO_SEEK],
  ['after', HOW_TO_SEEK],
  ['entity', []],
]);

const EFFECTS: Record<Annotation['type'], Field[]> = {
  highlight: [...LOOK_FIELDS, 'link', 'bookmark'],
  insert: ['text', ...LOOK_FIELDS, 'link', 'bookmark'],
  hide: ['bookmark'],
  redact: [],
};

const OBSTACLES = {
  stamp: 'it is a stamp, which only the viewer shows',
  area: "it is a rectangle on a page that is not the file's own. Mark the text itself",
  offsets:
    'it was marked in a view whose text redaction.replacement has shifted. Mark one that is made without that option',
};

/** Why a mark from the viewer cannot be applied to the file. */
export function obstacleTo({ viewer }: Annotation): string | undefined {
  return viewer?.obstacle && OBSTACLES[viewer.obstacle];
}

/** The text that it seeks, if it does. */
export function phraseOf(annotation: Annotation): string | undefined {
  return annotation.type === 'insert' ? (annotation.before ?? annotation.after) : annotation.text;
}

/** It is found by a search, in every document. Any other names a place in one. */
export function isSought(annotation: Pick<Annotation, 'start' | 'at' | 'box' | 'cells'>): boolean {
  return (annotation.start ?? annotation.at ?? annotation.box ?? annotation.cells) === undefined;
}

/** What the schema cannot say. Throws OptionsError. */
export function checkAnnotations(annotations: Annotation[], entities: EnrichmentSettings['entities']): void {
  const types = [...builtInEntities, ...entities.flatMap((entity) => (typeof entity === 'string' ? [] : entity.type))];
  const faults = annotations.flatMap((annotation, index) => {
    const fault = faultOf(annotation, types);
    return fault ? `The option annotations[${index}] ${fault}.` : [];
  });
  if (faults.length > 0) throw new OptionsError(faults.join('\n'));
}

function faultOf(annotation: Annotation, entityTypes: string[]): string | undefined {
  const { type, start, end, entity } = annotation;
  const given = (Object.keys(annotation) as Field[]).filter((field) => annotation[field] !== undefined);
  const ways = type === 'insert' ? POINTS : STRETCHES;
  const [way, ...others] = given.filter((field) => ways.has(field));
  if (!way || others.length > 0) return `needs exactly one of ${[...ways.keys()].join(', ')}`;
  const obstacle = obstacleTo(annotation);
  if (obstacle && type === 'redact') return `cannot be made: ${obstacle}`;
  const allowed = ['type', way, ...(ways.get(way) ?? []), ...EFFECTS[type]];
  const stray = given.find((field) => field !== 'viewer' && !allowed.includes(field));
  if (stray) return `cannot have ${stray}: with the type ${type} and ${way}, it takes ${allowed.join(', ')}`;
  if (start !== undefined && (end === undefined || end < start)) return `needs an end of ${start} or more`;
  if (type === 'insert' && !annotation.text) return 'needs a text to insert';
  if (way === 'text' && !v.is(phrase, annotation.text)) return `needs ${phraseAllowed}`;
  if (entity !== undefined && !entityTypes.includes(entity))
    return `names the entity "${entity}", which is none of ${[...new Set(entityTypes)].join(', ')}`;
  return undefined;
}
