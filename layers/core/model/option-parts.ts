// The pieces that the schema of the options is made of. Each message completes "The option x must be …".
import * as v from 'valibot';

export const UNBOUNDED = Number.MAX_SAFE_INTEGER;

export function inRange(least: number, most: number) {
  const allowed = `a whole number ${most === UNBOUNDED ? `of ${least} or more` : `from ${least} to ${most}`}`;
  return v.pipe(v.number(allowed), v.integer(allowed), v.minValue(least, allowed), v.maxValue(most, allowed));
}

export function wholeNumber(least: number, most: number, fallback: number) {
  return v.optional(inRange(least, most), fallback);
}

export function oneOf<const Names extends readonly string[]>(names: Names) {
  return v.picklist(names, `one of ${names.join(', ')}`);
}

type Strict<Entries extends v.ObjectEntries> = v.StrictObjectSchema<Entries, 'an object'>;

export type Group<Entries extends v.ObjectEntries> = v.OptionalSchema<
  v.GenericSchema<v.InferInput<Strict<Entries>>, v.InferOutput<Strict<Entries>>>,
  v.InferInput<Strict<Entries>>
>;

/** An object of options, which may be left out. valibot alone would take a list for one. */
export function group<const Entries extends v.ObjectEntries>(entries: Entries): Group<Entries> {
  const schema = v.strictObject(entries, 'an object');
  type Input = v.InferInput<typeof schema>;
  return v.optional(
    v.pipe(
      v.custom<Input>((value) => !Array.isArray(value), 'an object'),
      schema,
    ),
    {} as Input,
  );
}

export const text = v.string('a string');
export const flag = v.boolean('true or false');
export const matching = (pattern: RegExp, allowed: string) => v.pipe(v.string(allowed), v.regex(pattern, allowed));
export const path = matching(/./, 'a path');
export const texts = v.array(text, 'a list of strings');

/** Not v.record, which drops keys such as "constructor" without a word. */
export const namedTexts = v.optional(
  v.custom<Record<string, string>>(isStringRecord, 'an object whose values are strings'),
  {},
);

export function isStringRecord(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return Object.values(value).every((field) => typeof field === 'string');
}
