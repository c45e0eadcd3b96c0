// A document's facts as the XML that lookups' paths read and write. What is written becomes a field, named by its path.
import { Attr, Document, type Element, type Node } from 'slimdom';
import type { Facts } from '../facts.js';
import { follow, plainSteps, type Step, xmlName } from '../xpath.js';

/** A field's name must not be able to ask for a billion elements. */
const MOST_SIBLINGS_MADE = 1000;

export class DocumentTree {
  readonly root: Element;
  readonly #document = new Document();
  /** The names of the fields that nodes stand for, or would. A caller's name need not be one that XML allows. */
  readonly #keys = new Map<Node, string>();
  readonly #entityNodes = new Set<Node>();
  readonly #cutTypes = new Map<Node, string>();

  constructor(private readonly facts: Facts) {
    const { file, language, metadata, fields, entities } = facts;
    this.root = this.#document.appendChild(this.#document.createElement('document'));
    for (const [key, value] of fields) this.#addField(key, value);
    const values = Object.fromEntries([...entities].map(([type, found]) => [type, [...found.values]]));
    const { custom, customTypes: _, ...standard } = metadata ?? {};
    this.#add(this.root, 'file', file);
    this.#add(this.root, 'metadata', { ...standard, custom });
    this.#add(this.root, 'entities', values);
    for (const node of this.root.lastChild?.childNodes ?? []) {
      this.#entityNodes.add(node);
      if (entities.get(node.nodeName)?.isCut) this.#cutTypes.set(node, node.nodeName);
    }
    // Files written for NiFi expect a document's own values at the root, so those that no field hides are there too.
    const firstValues = Object.fromEntries(Object.entries(values).map(([type, [first]]) => [type, first]));
    const taken = new Set(this.root.childNodes.map(({ nodeName }) => nodeName));
    for (const [name, value] of [{ language }, standard, custom ?? {}, firstValues].flatMap(Object.entries)) {
      if (value === undefined || taken.has(xmlName(name))) continue;
      taken.add(xmlName(name));
      this.#add(this.root, name, value);
    }
  }

  /** The type of entity that the node is one of, if the tree lacks some of that type. */
  cutTypeOf(node: Node): string | undefined {
    return this.#cutTypes.get(node);
  }

  /** An element's own text, without that of the elements in it. */
  read(node: Node): string {
    if (node instanceof Attr || node.childNodes.length === 0) return node.textContent ?? '';
    return node.childNodes.reduce((text, child) => text + (child.nodeValue ?? ''), '');
  }

  write(node: Node, value: string): void {
    const target = node.nodeType === node.TEXT_NODE ? (node.parentNode as Node) : node;
    if (target === this.root || target === this.#document) throw new RangeError('an output leads to the root itself');
    // "entities/postcode[2]/place" alone would not say which postcode that is.
    for (let above = parentOf(target); above; above = parentOf(above))
      if (this.#entityNodes.has(above)) this.facts.fields.set(this.#keyOf(above), this.read(above));
    this.#setText(target, value);
    this.facts.fields.set(this.#keyOf(target), value);
  }

  /** The node that the steps lead to, made where it is not there. */
  make(context: Node, steps: Step[]): Node {
    return steps.reduce((parent, step) => {
      const { name, isAttribute, position = 1 } = step;
      if (parent.nodeType !== parent.ELEMENT_NODE) throw new RangeError('an output leads into what is no element');
      const element = parent as Element;
      if (isAttribute && !element.hasAttribute(name)) element.setAttribute(name, '');
      const there = follow(parent, { ...step, position: undefined });
      while (there.length < position) there.push(element.appendChild(this.#document.createElement(name)));
      return there[position - 1] as Node;
    }, context);
  }

  #addField(key: string, value: string): void {
    const steps = plainSteps(key);
    const isPath = steps?.length && steps.every(({ position = 1 }) => position <= MOST_SIBLINGS_MADE);
    const node = this.make(this.root, isPath ? steps : [{ name: xmlName(key), isAttribute: false, position: 1 }]);
    this.#setText(node, value);
    this.#keys.set(node, key);
  }

  #add(parent: Element, name: string, value: unknown): void {
    for (const one of Array.isArray(value) ? value : [value]) {
      if (one === undefined || one === null) continue;
      const element = parent.appendChild(this.#document.createElement(xmlName(name)));
      if (typeof one !== 'object') element.textContent = `${one}`;
      else for (const [key, inner] of Object.entries(one)) this.#add(element, key, inner);
    }
  }

  #setText(node: Node, value: string): void {
    if (node instanceof Attr) node.value = value;
    else {
      for (const text of node.childNodes.filter((child) => child.nodeType === child.TEXT_NODE)) node.removeChild(text);
      node.insertBefore(this.#document.createTextNode(value), node.firstChild);
    }
  }

  #keyOf(node: Node): string {
    const known = this.#keys.get(node);
    if (known !== undefined) return known;
    const parent = parentOf(node) as Node;
    const prefix = parent === this.root ? '' : `${this.#keyOf(parent)}/`;
    if (node instanceof Attr) return `${prefix}@${node.name}`;
    // All of that name at once, since counting for each of 10,000 would take its square.
    for (const [index, sibling] of parent.childNodes.filter(({ nodeName }) => nodeName === node.nodeName).entries()) {
      if (!this.#keys.has(sibling)) this.#keys.set(sibling, prefix + node.nodeName + (index ? `[${index + 1}]` : ''));
    }
    return this.#keys.get(node) as string;
  }
}

function parentOf(node: Node): Node | null {
  return node instanceof Attr ? node.ownerElement : node.parentNode;
}
