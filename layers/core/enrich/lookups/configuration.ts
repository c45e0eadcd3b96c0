// Reads the lookups' folders, checks all that the chosen lookups refer to, and has their tables compiled.
import { dirname, join, resolve } from 'node:path';
import { closest } from 'fastest-levenshtein';
import type { EnrichmentSettings } from '../../model/enrichment-options.js';
import { OptionsError } from '../../model/errors.js';
import type { ConfigurationFiles } from '../configuration-files.js';
import { compileXPath } from '../xpath.js';
import { compiledTable } from './compile-table.js';
import { compileComputed, withProperties } from './computed.js';
import { compileSteps, type LookupsPlan, type PlannedLookup } from './lookup.js';
import { type LookupEntry, type LookupFile, lookupFileSchema, type MetadataEntry } from './schema.js';
import { openTableSource } from './table-source.js';

const FILE_NAMES = ['data.json', 'lookup.json'];

interface ReadFile extends LookupFile {
  path: string;
}

type Properties = Record<string, string>;

/** The databases are put in `folder`, unless they are there already. */
export async function planLookups(
  { directories, ids, properties }: EnrichmentSettings['lookups'],
  files: ConfigurationFiles,
  folder: string,
): Promise<LookupsPlan> {
  const read: ReadFile[] = [];
  for (const directory of new Set(directories)) {
    const paths = FILE_NAMES.map((name) => join(directory, name)).filter((path) => files.has(path));
    if (paths.length === 0) throw new OptionsError(`${directory}: There is no data.json or lookup.json here.`);
    for (const path of paths) read.push({ path, ...(await files.json(path, lookupFileSchema)) });
  }
  const chosen = ids ?? read.flatMap((file) => file.lookup.map(({ id }) => id));
  if (!ids && chosen.length === 0) throw new OptionsError('The folders in lookups.directories define no lookup.');
  const checked = [];
  for (const id of chosen) {
    const [entry, file] = named('lookup', id, read, ({ lookup }) => lookup, 'The option lookups.ids');
    checked.push(await checkLookup(entry, file, read, properties, files));
  }
  // Only now, since a large table takes a while and a fault should not wait for it.
  const lookups: PlannedLookup[] = [];
  for (const { lookup, source } of checked)
    lookups.push({
      ...lookup,
      table: await compiledTable(
        source,
        lookup.inputs.map(({ name }) => name),
        folder,
      ),
    });
  return { lookups, properties };
}

/** Those in the folder of `near` come first, so that folders from different hands can use the same ids. */
function named<Entry extends { id?: string | undefined }>(
  kind: string,
  id: string,
  files: ReadFile[],
  entriesOf: (file: ReadFile) => Entry[],
  asker: string,
  near?: ReadFile,
): [Entry, ReadFile] {
  const all = files.flatMap((file) => entriesOf(file).map((entry): [Entry, ReadFile] => [entry, file]));
  const found = all.filter(([entry]) => entry.id === id);
  const beside = found.filter(([, { path }]) => near && dirname(path) === dirname(near.path));
  const [first, second] = beside.length > 0 ? beside : found;
  if (second) throw new OptionsError(`${second[1].path}: The ${kind} "${id}" is defined twice.`);
  if (first) return first;
  const ids = all.flatMap(([entry]) => entry.id ?? []);
  const advice = ids.length > 0 ? ` The nearest is "${closest(id, ids)}".` : '';
  throw new OptionsError(
    `${asker} names the ${kind} "${id}", which no folder in lookups.directories defines.${advice}`,
  );
}

async function checkLookup(
  { id, metadata_id, data_id, inputs, outputs }: LookupEntry,
  file: ReadFile,
  read: ReadFile[],
  properties: Properties,
  files: ConfigurationFiles,
) {
  const asker = `${file.path}: The lookup "${id}"`;
  const [group, groupFile] = named('metadata', metadata_id, read, ({ metadata }) => placed(metadata), asker, file);
  const [table, tableFile] = named('csv_file', data_id, read, ({ csv_file }) => csv_file, asker, file);
  const mapped = ({ file_map }: ReadFile) => Object.entries(file_map).map(([key, path]) => ({ id: key, path }));
  const where = `${tableFile.path}: The csv_file "${table.id}"`;
  const [{ path }, mapFile] = named('file_key', table.file_key, read, mapped, where, tableFile);
  const dataPath = resolve(dirname(mapFile.path), path.replaceAll('\\', '/'));
  const source = await openTableSource(table, dataPath, properties, where, files);

  const resolved = (paths: string[]) =>
    paths.map((one) => xpathOf(one, properties, `${groupFile.path}: The metadata "${metadata_id}"`));
  const below = placed(group.fields ?? []).flatMap(({ name, paths }) =>
    name ? [{ name, paths: resolved(paths) }] : [],
  );
  const fields = group.name ? [{ name: group.name, paths: ['.'] }, ...below] : below;
  const columns = source.columns.map(({ name }) => name);
  requireKnown(inputs, columns, `${asker} has an input that is no column of "${table.id}"`);
  const fieldNames = fields.map(({ name }) => name);
  requireKnown(outputs, fieldNames, `${asker} has an output that is no field of the metadata "${metadata_id}"`);
  const lookup = { id, context: resolved(group.paths), fields, columns, inputs, outputs };
  compileSteps(lookup, asker);
  return { lookup, source };
}

/** Each entry at any depth, with the paths that lead to it. */
function placed(entries: MetadataEntry[], above: string[] = []): (MetadataEntry & { paths: string[] })[] {
  return entries.flatMap((entry) => {
    const paths = [...above, entry.path];
    return [{ ...entry, paths }, ...placed(entry.fields ?? [], paths)];
  });
}

/** A path sees only the properties, so no document can change where a lookup reads or writes. */
function xpathOf(path: string, properties: Properties, owner: string): string {
  const known = { names: [], kind: `property. A path can use only those, as in \${'property:name'}` };
  const xpath = compileComputed(
    { name: 'path', expr: path },
    known,
    owner,
  )(withProperties(properties, () => undefined));
  try {
    compileXPath(xpath);
  } catch (error) {
    throw new OptionsError(`${owner}: ${(error as Error).message}.`);
  }
  return xpath;
}

function requireKnown(given: { name: string }[], known: string[], complaint: string): void {
  const unknown = given.find(({ name }) => !known.includes(name));
  if (unknown) throw new OptionsError(`${complaint}: "${unknown.name}". There are: ${known.join(', ') || 'none'}.`);
}
