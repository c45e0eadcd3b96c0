// What a template can walk: a document's parents and members, and the user's own objects and relationships.
import * as v from 'valibot';
import { OptionsError } from '../../model/errors.js';
import { isStringRecord } from '../../model/option-parts.js';
import type { ConfigurationFiles } from '../configuration-files.js';
import type { Facts, FileFacts, Relative } from '../facts.js';
import { documentItems, Items } from './items.js';

/** The id of whichever document the record is for. */
const THIS_DOCUMENT = 'document';

const name = v.pipe(v.string('a string'), v.minLength(1, 'a string that is not empty'));
const attributes = v.optional(
  v.custom<object>((value) => value?.constructor === Object, 'an object'),
  {},
);
const match = v.custom<Record<string, string>>(
  (value) => isStringRecord(value) && Object.keys(value as object).length > 0,
  'an object of one or more strings',
);
const objectSchema = v.strictObject(
  { id: name, type: name, name: v.optional(name), match: v.optional(match), attributes },
  'an object',
);
const linkSchema = v.strictObject({ type: name, from: name, to: name, attributes }, 'an object');
const graphSchema = v.strictObject(
  {
    objects: v.optional(v.array(objectSchema, 'a list'), []),
    relationships: v.optional(v.array(linkSchema, 'a list'), []),
  },
  'an object',
);

export type UserGraph = v.InferOutput<typeof graphSchema>;
type UserObject = v.InferOutput<typeof objectSchema>;
type UserLink = v.InferOutput<typeof linkSchema>;

export async function readGraph(path: string, files: ConfigurationFiles): Promise<UserGraph> {
  const graph = await files.json(path, graphSchema);
  const ids = new Set([THIS_DOCUMENT]);
  const taken = graph.objects.find(({ id }) => ids.size === ids.add(id).size);
  if (taken) throw new OptionsError(`${path}: The id "${taken.id}" is taken.`);
  const stray = graph.relationships.flatMap(({ from, to }) => [from, to]).find((id) => !ids.has(id));
  if (stray) throw new OptionsError(`${path}: A relationship names "${stray}", which is no object's id.`);
  return graph;
}

export interface Family {
  /** The nearest first. */
  ancestors: Relative[];
  children: FileFacts[];
}

export type Side = 'from' | 'to';

export interface GraphObject {
  /** A document is a "Document", and of the type of each object that matches it. */
  types: string[];
  items: Items;
  /** Those that have this object at that end. */
  relationships(side: Side): Relationship[];
}

export interface Relationship {
  type: string;
  items(): Items;
  from(): GraphObject;
  to(): GraphObject;
}

const matchKey = (item: string, value: string) => JSON.stringify([item, value]).toLowerCase();

function gather<Entry>(index: Map<string, Entry[]>, key: string, entry: Entry): void {
  if (!index.has(key)) index.set(key, []);
  index.get(key)?.push(entry);
}

export class Graph {
  readonly #objects = new Map<string, UserObject>();
  readonly #links = { from: new Map<string, UserLink[]>(), to: new Map<string, UserLink[]>() };
  /** By the first thing that each asks for, so that a document is not compared with them all. */
  readonly #matching = new Map<string, UserObject[]>();
  readonly #matchedItems = new Set<string>();

  constructor(
    { objects, relationships }: UserGraph,
    private readonly zone: string,
  ) {
    for (const object of objects) {
      this.#objects.set(object.id, object);
      for (const [item, value] of Object.entries(object.match ?? {}).slice(0, 1)) {
        gather(this.#matching, matchKey(item, value), object);
        this.#matchedItems.add(item.toLowerCase());
      }
    }
    for (const link of relationships)
      for (const side of ['from', 'to'] as const) gather(this.#links[side], link[side], link);
  }

  /** The document as an object, from which all else is reached. */
  around(facts: Facts, { ancestors, children }: Family): GraphObject {
    const byId = new Map<string, GraphObject>();
    const userObject = (id: string): GraphObject => {
      const { type = '', name = id, attributes: own = {} } = this.#objects.get(id) ?? {};
      return (
        byId.get(id) ?? {
          types: [type],
          items: new Items().add({ id, type, name }).add(own),
          relationships: linksOf([id]),
        }
      );
    };
    const linksOf = (ids: string[]) => (side: Side) =>
      [...new Set(ids.flatMap((id) => this.#links[side].get(id) ?? []))].map(({ type, from, to, attributes: own }) => ({
        type,
        items: () => new Items().add({ type }).add(own),
        from: () => userObject(from),
        to: () => userObject(to),
      }));

    /** `level` counts upwards from the document. An ancestor's only known member is the one that leads here. */
    const documentAt = (document: Relative, level: number): GraphObject => {
      const { types, items, ids } = this.#matched(document);
      if (level === 0) ids.push(THIS_DOCUMENT);
      const object: GraphObject = { types, items, relationships: (side) => [...kin(side), ...linksOf(ids)(side)] };
      const kin = (side: Side) => {
        const parents = line.slice(level + 1, level + 2).map((parent) => () => parent);
        const members =
          level === 0
            ? children.map((file) => () => documentAt({ file }, -1))
            : line.slice(Math.max(0, level - 1), Math.max(0, level)).map((member) => () => member);
        return kinship(side, () => object, parents, members);
      };
      if (level >= 0) for (const id of ids) if (!byId.has(id)) byId.set(id, object);
      return object;
    };
    const line = [facts, ...ancestors].map(documentAt);
    return line[0] as GraphObject;
  }

  #matched(document: Relative): { types: string[]; items: Items; ids: string[] } {
    const plain = documentItems(document, this.zone);
    const keysOf = (item: string) => plain.get(item)?.values.map(({ text }) => matchKey(item, text)) ?? [];
    const candidates = new Set([...this.#matchedItems].flatMap(keysOf).flatMap((key) => this.#matching.get(key) ?? []));
    const objects = [...candidates].filter(({ match: wanted = {} }) =>
      Object.entries(wanted).every(([item, value]) => keysOf(item).includes(matchKey(item, value))),
    );
    const types = [...objects.map(({ type }) => type), 'Document'];
    const own = objects.flatMap(({ id, attributes: given }) => [{ id }, given]);
    const items = objects.length > 0 ? documentItems(document, this.zone, own) : plain;
    return { types, items: items.add({ type: types[0] }), ids: objects.map(({ id }) => id) };
  }
}

type End = () => GraphObject;

/** A file is "Parent" to each of its members, and each member is "Child" to it. */
function kinship(side: Side, self: End, parents: End[], members: End[]): Relationship[] {
  const link = (type: string, other: End): Relationship => ({
    type,
    items: () => new Items().add({ type }),
    from: side === 'from' ? self : other,
    to: side === 'to' ? self : other,
  });
  const [upwards, downwards] = side === 'to' ? ['Parent', 'Child'] : ['Child', 'Parent'];
  return [...parents.map((parent) => link(upwards, parent)), ...members.map((member) => link(downwards, member))];
}
