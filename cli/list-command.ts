import { remarkOn } from '../layers/core/containers/listing.js';
import type { TreeEntry } from '../layers/core/worker/protocol.js';
import { EXIT, parseCommandLine, UsageError } from './arguments.js';
import { inWorker, namedFile } from './named-file.js';
import { loadSettings } from './settings.js';
import { aligned, printable, printJson } from './terminal.js';
import { levelsOf, TREE_FLAGS, tellFailures } from './tree-arguments.js';

export async function run(args: string[]): Promise<number> {
  const parsed = parseCommandLine(args, TREE_FLAGS);
  if (!parsed) return EXIT.ok;
  const { values: flags, positionals } = parsed;
  const [address] = positionals;
  if (address === undefined || positionals.length > 1) throw new UsageError('Name one file to list.');
  const levels = levelsOf(flags.depth ?? 'all');
  const settings = await loadSettings(flags);

  const { name, path, error, warnings } = await namedFile(address, settings);
  const listed = error
    ? { failure: error }
    : await inWorker('list', { path, name, address, settings, levels }, settings);
  const tree: TreeEntry = 'failure' in listed ? { kind: 'file', address, name, error: listed.failure } : listed;
  if (warnings[0]) tree.error ??= { code: 'damaged', message: warnings[0].message };

  const rows = [...flattened(tree, 0)];
  if (flags.json) printJson(tree);
  else
    process.stdout.write(
      aligned([['ADDRESS', 'SIZE', 'MODIFIED', 'FORMAT', 'NAME'], ...rows.map((row) => cellsOf(row, address))]),
    );
  return tellFailures(rows) ? EXIT.failed : EXIT.ok;
}

type Row = TreeEntry & { level: number };

function* flattened(entry: TreeEntry, level: number): Generator<Row> {
  yield { ...entry, level };
  for (const inner of entry.entries ?? []) yield* flattened(inner, level + 1);
}

/** Addresses are given as what to add to `root`. */
function cellsOf(row: Row, root: string): string[] {
  const { address = '', size = '', modified = '', format = '', name, level, error } = row;
  const remarks = [remarkOn(row), error?.code].filter(Boolean).join(', ');
  return [
    address.slice(root.length),
    String(size),
    modified,
    format,
    `${'  '.repeat(level)}${name}${remarks && `  [${remarks}]`}`,
  ].map(printable);
}
