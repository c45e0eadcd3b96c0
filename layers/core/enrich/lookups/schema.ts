// data.json and lookup.json, as NiFi Ingest's EnrichFromLookup reads them.
import { distance } from 'fastest-levenshtein';
import * as v from 'valibot';
import { isStringRecord } from '../../model/option-parts.js';

const MOST_SLIPS = 2;

/** Files that work elsewhere may have keys of their own, such as comments. Only one that looks misspelt is refused. */
function object<const Entries extends v.ObjectEntries>(entries: Entries) {
  const known = Object.keys(entries);
  return v.pipe(
    v.custom<object>((value) => value?.constructor === Object, 'an object'),
    v.rawCheck(({ dataset, addIssue }) => {
      const given = dataset.typed ? Object.keys(dataset.value) : [];
      for (const key of given.filter((name) => !known.includes(name))) {
        const meant = known.find(
          (name) => !given.includes(name) && distance(key, name) <= Math.min(MOST_SLIPS, name.length / 4),
        );
        if (meant) addIssue({ message: `has the unknown key "${key}". The nearest known one is "${meant}"` });
      }
    }),
    v.object(entries, 'an object'),
  );
}

const text = v.string('a string');
const name = v.pipe(text, v.minLength(1, 'a string that is not empty'));
const id = v.pipe(v.union([name, v.number()], 'a string or a number'), v.transform(String));
const list = <Item extends v.GenericSchema>(item: Item) => v.array(item, 'a list');
const filledList = <Item extends v.GenericSchema>(item: Item) =>
  v.pipe(list(item), v.minLength(1, 'a list of one or more'));

export interface Computed {
  name: string;
  expr: string;
}

export function plainColumn(column: string): Computed {
  return { name: column, expr: `\${'${column.replace(/['\\]/g, '\\$&').replace(/\$+(?=\{)/g, '$&$&')}'}` };
}

const computed = v.lazy((given) =>
  typeof given === 'string'
    ? v.pipe(name, v.transform(plainColumn))
    : v.pipe(
        object({ name, expr: v.optional(text) }),
        v.transform(
          ({ name: column, expr }): Computed => (expr === undefined ? plainColumn(column) : { name: column, expr }),
        ),
      ),
);

export interface MetadataEntry {
  id?: string | undefined;
  name?: string | undefined;
  path: string;
  fields?: MetadataEntry[] | undefined;
}

const metadataEntry: v.GenericSchema<unknown, MetadataEntry> = object({
  id: v.optional(id),
  name: v.optional(name),
  path: text,
  fields: v.optional(list(v.lazy(() => metadataEntry))),
});

const table = object({
  id,
  file_key: name,
  use_header_row: v.optional(v.boolean('true or false')),
  separator: v.optional(
    v.pipe(
      text,
      // The documented files write a tab as a backslash and a t.
      v.transform((separator) => (separator === '\\t' ? '\t' : separator)),
      v.regex(/^[^"\r\n]$/, 'one character, such as "," or "\\t"'),
    ),
  ),
  headers: v.optional(filledList(text)),
  names: v.optional(filledList(computed)),
  indexes: v.optional(list(filledList(name)), []),
});

const lookup = object({
  id,
  metadata_id: id,
  data_id: id,
  inputs: filledList(computed),
  outputs: filledList(computed),
});

/** Either file may have any of the sections. */
export const lookupFileSchema = object({
  file_map: v.optional(v.custom<Record<string, string>>(isStringRecord, 'an object whose values are paths'), {}),
  csv_file: v.optional(list(table), []),
  metadata: v.optional(list(metadataEntry), []),
  lookup: v.optional(list(lookup), []),
});

export type LookupFile = v.InferOutput<typeof lookupFileSchema>;
export type TableEntry = v.InferOutput<typeof table>;
export type LookupEntry = v.InferOutput<typeof lookup>;
