import type { Warnings } from '../../model/warnings.js';
import type { RecordPlan } from './configuration.js';
import type { GraphObject, Relationship } from './graph.js';
import type { DEEPEST, Instruction, Replacements } from './instructions.js';
import type { Item, Items } from './items.js';
import type { DateStyle } from './moments.js';
import type { Part } from './parts.js';

/** What lasts for the whole of one record. */
export interface Run {
  readonly plan: RecordPlan;
  readonly warnings: Warnings;
  style: DateStyle;
  /** Of the item that was named last. */
  lastName?: string | undefined;
}

/** Where in the template, the graph and the record an element is worked on. */
export interface Scope {
  run: Run;
  parts: Part[];
  replacements: Replacements;
  includes: Instruction[];
  depth: typeof DEEPEST;
  /** The outcome of the last condition at this level, for `<else>`. */
  decided: { held?: boolean };
  object: GraphObject;
  relationship?: { link: Relationship; other: GraphObject } | undefined;
  /** The relationship's, until `_OBJ` turns to an object. */
  items: Items;
  /** The name that the nearest element around has. */
  itemName?: string | undefined;
  /** For each open `<for>`, its item as the one value that it has got to. */
  loops: Map<string, Item>;
  index?: number;
}

export function itemIn({ loops, items, object }: Scope, name: string | undefined): Item | undefined {
  if (name === undefined) return undefined;
  return loops.get(name.toLowerCase()) ?? items.get(name) ?? object.items.get(name);
}
