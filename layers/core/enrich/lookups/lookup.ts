import type { Node } from 'slimdom';
import type { Warnings } from '../../model/warnings.js';
import { cutShort, type Facts } from '../facts.js';
import { OutOfTime, withinTime } from '../time-limit.js';
import { compileXPath, plainSteps, type XPath } from '../xpath.js';
import { compileComputed, withProperties } from './computed.js';
import { DocumentTree } from './document-tree.js';
import type { Computed } from './schema.js';
import { Table } from './table.js';

export interface PlannedLookup {
  id: string;
  /** Each path starts where the one before it ends. The lookup is made for every node that the last one selects. */
  context: string[];
  fields: { name: string; paths: string[] }[];
  columns: string[];
  inputs: Computed[];
  outputs: Computed[];
  /** The name of its database, whose key is the inputs' columns. */
  table: string;
}

export interface LookupsPlan {
  lookups: PlannedLookup[];
  properties: Record<string, string>;
}

/** Adds to the document's fields. */
export type Lookups = (facts: Facts, warnings: Warnings, seconds: number) => void;

/** Throws OptionsError, which starts with `owner`. */
export function compileSteps({ fields, columns, inputs, outputs }: Omit<PlannedLookup, 'table'>, owner: string) {
  const fieldNames = fields.map(({ name }) => name);
  const inDocument = { names: fieldNames, kind: 'field of its metadata' };
  const inRow = { names: columns, kind: 'column of its table' };
  return {
    inputs: inputs.map((input) => compileComputed(input, inDocument, owner)),
    outputs: outputs.map((output) => ({ name: output.name, value: compileComputed(output, inRow, owner) })),
  };
}

export function compileLookups({ lookups, properties }: LookupsPlan, tables: Record<string, string>): Lookups {
  const compiled = lookups.map((lookup) => ({
    id: lookup.id,
    run: compileLookup(lookup, properties, tables[lookup.table] as string),
  }));
  return (facts, warnings, seconds) => {
    const tree = new DocumentTree(facts);
    let current = '';
    try {
      withinTime(seconds * 1000, () => {
        for (const { id, run } of compiled) {
          current = id;
          run(tree, warnings);
        }
      });
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      const message = `The lookup "${current}" was stopped, and those after it were not made. A pattern or a path in it is too slow on this document.`;
      warnings.add('enrichment-failed', message);
    }
  };
}

function compileLookup(lookup: PlannedLookup, properties: Record<string, string>, tablePath: string) {
  const { inputs, outputs } = compileSteps(lookup, `The lookup "${lookup.id}"`);
  const table = Table.at(tablePath);
  const contexts = chain(lookup.context);
  const fields = new Map(lookup.fields.map(({ name, paths }) => [name, fieldAt(paths)] as const).reverse());
  const keyColumns = lookup.inputs.map(({ name }) => name);
  const rowOrder = [...keyColumns, ...lookup.columns.filter((column) => !keyColumns.includes(column))];

  const answer = (tree: DocumentTree, context: Node) => {
    const inDocument = withProperties(properties, (name) => {
      const [node] = fields.get(name)?.select(context) ?? [];
      return node && tree.read(node);
    });
    const key = inputs.map((input) => input(inDocument));
    const rest = key.some(Boolean) ? table.get(key) : undefined;
    if (!rest) return;
    const row = [...key, ...rest];
    const inRow = withProperties(properties, (name) => row[rowOrder.indexOf(name)]);
    for (const { name, text } of outputs.map(({ name, value }) => ({ name, text: value(inRow) })))
      tree.write((fields.get(name) as Field).reach(tree, context), text);
  };

  return (tree: DocumentTree, warnings: Warnings) => {
    const sparing = <Result>(work: () => Result): Result | undefined => {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        warnings.add('enrichment-failed', `In the lookup "${lookup.id}", ${error.message}.`);
        return undefined;
      }
    };
    for (const doubt of table.doubts) warnings.add('encoding-guessed', doubt);
    const nodes = sparing(() => contexts(tree.root)) ?? [];
    for (const context of nodes) sparing(() => answer(tree, context));
    const cut = nodes.length > 1 && tree.cutTypeOf(nodes.at(-1) as Node);
    if (cut) warnings.add('enrichment-failed', cutShort(cut));
  };
}

function chain(paths: string[]): XPath {
  const steps = paths.map(compileXPath);
  return (context) => steps.reduce((nodes, step) => [...new Set(nodes.flatMap(step))], [context]);
}

interface Field {
  select: XPath;
  /** The first node that is there, or a new one. */
  reach(tree: DocumentTree, context: Node): Node;
}

function fieldAt(paths: string[]): Field {
  const select = chain(paths);
  // Of "a[@b]/c/d", only "c/d" can be made.
  const parts = paths.flatMap((path) => {
    const cut = [...path.matchAll(/(?<!\/)\//g)].find(({ index }) => index > 0 && plainSteps(path.slice(index + 1)));
    return plainSteps(path) || !cut || path.includes('|')
      ? [path]
      : [path.slice(0, cut.index), path.slice(cut.index + 1)];
  });
  const makers = parts.map((path) => ({ path, find: compileXPath(path), steps: plainSteps(path) }));
  const make = (tree: DocumentTree, context: Node) =>
    makers.reduce((node, { path, find, steps }) => {
      const found = find(node)[0] ?? (steps && tree.make(node, steps));
      if (!found) throw new RangeError(`an output was not written, since nothing is at "${path}"`);
      return found;
    }, context);
  return { select, reach: (tree, context) => select(context)[0] ?? make(tree, context) };
}
