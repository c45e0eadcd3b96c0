// What an element of a template means, once the replacements of the includes around it are made.
import { posix } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { Element, type Node } from 'slimdom';
import { literalPattern } from '../patterns.js';
import { compileXPath, isXmlName } from '../xpath.js';
import { CONDITIONS, ELEMENTS, type ElementRule, QUERY_ATTRIBUTES, shortName } from './elements.js';
import { DOCUMENTS, dialectOf, fileOf, isBlank, TemplateError } from './template.js';

export const PLAIN = 'plain';
export const DEEPEST = { conditions: 25, calls: 10, includes: 32 };

export interface Instruction {
  /** One of `ELEMENTS`, or `PLAIN` for an element that is written as it stands. */
  kind: string;
  name: string;
  attributes: Record<string, string | undefined>;
  /** The attributes that the element has no use of its own for. */
  others: [name: string, value: string][];
  element: Element;
}

/** Those of all the includes that are open. It remembers what it made of each element. */
export class Replacements {
  readonly #pattern: RegExp | undefined;
  readonly #instructions = new Map<Element, Instruction>();
  readonly #within = new Map<Instruction, Replacements>();
  readonly #targets = new Map<Instruction, Node[]>();

  constructor(readonly values = new Map<string, string>()) {
    const longestFirst = [...values.keys()].sort((a, b) => b.length - a.length);
    this.#pattern = values.size > 0 ? new RegExp(longestFirst.map(literalPattern).join('|'), 'g') : undefined;
  }

  /** In one pass, so a replacement is never replaced in turn. */
  apply(text: string): string {
    return this.#pattern ? text.replace(this.#pattern, (name) => this.values.get(name) as string) : text;
  }

  /** With an include's own, which win. */
  within(include: Instruction): Replacements {
    if (include.others.every(([name, value]) => this.values.get(name) === value)) return this;
    return remembered(this.#within, include, () => new Replacements(new Map([...this.values, ...include.others])));
  }

  instructionOf(element: Element): Instruction {
    return remembered(this.#instructions, element, () => instructionOf(element, this));
  }

  targetsOf(include: Instruction): Node[] {
    return remembered(this.#targets, include, () => targetsOf(include));
  }
}

function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key) as Value;
}

function instructionOf(element: Element, replacements: Replacements): Instruction {
  const own = shortName(element.nodeName);
  const rule = ELEMENTS.get(own);
  const reserved = [...(rule?.required ?? []), ...(rule?.optional ?? [])];
  const given = element.attributes.map(({ name, value }) => [name, replacements.apply(value)] as [string, string]);
  const others = given.filter(([name]) => !reserved.includes(name));
  const attributes = Object.fromEntries(given.filter(([name]) => reserved.includes(name)));
  const renamed = (pairs: [string, string][]) =>
    pairs.map(([name, value]): [string, string] => [replacedName(name, element, replacements), value]);

  if (rule && !isPlain(element, rule, attributes, others.length > 0)) {
    const unknown = others.find(([name]) => !rule.isOpen || QUERY_ATTRIBUTES.includes(name))?.[0];
    const missing = rule.required?.find((name) => attributes[name] === undefined);
    if (missing) throw new TemplateError(element, `<${own}> needs the attribute ${missing}`);
    if (unknown)
      throw new TemplateError(element, `<${own}> takes ${reserved.join(', ') || 'no attribute'}, not ${unknown}`);
    return { kind: own, name: own, attributes, others: own.startsWith('_INCLUDE') ? others : renamed(others), element };
  }
  const name = replacedName(element.nodeName, element, replacements);
  const isMisspelt = /^_[A-Z_]+$/.test(name) || (/^if(?!rame)[a-z]+$/.test(name) && dialectOf(element) !== DOCUMENTS);
  if (isMisspelt)
    throw new TemplateError(
      element,
      `There is no element <${name}>. The nearest is <${closest(name, [...ELEMENTS.keys()])}>`,
    );
  return { kind: PLAIN, name, attributes: {}, others: renamed(given), element };
}

/** ENOVIA's users name their elements freely, so there one such as `<date>` is theirs unless it is written as ours. */
function isPlain(
  element: Element,
  rule: ElementRule,
  attributes: Instruction['attributes'],
  hasOthers: boolean,
): boolean {
  const { nodeName, childNodes, parentNode } = element;
  if (rule.isEmpty && !childNodes.every(isBlank)) return true;
  if (dialectOf(element) !== DOCUMENTS || nodeName.startsWith('_') || CONDITIONS.includes(nodeName)) return false;
  if (['case', 'default'].includes(nodeName) && parentNode?.nodeName !== 'switch') return true;
  return hasOthers || (rule.required ?? []).some((name) => attributes[name] === undefined);
}

function replacedName(name: string, element: Element, replacements: Replacements): string {
  const replaced = replacements.apply(name);
  return replaced === name ? name : nameForXml(replaced, element);
}

export function nameForXml(name: string, element: Element): string {
  if (!isXmlName(name)) throw new TemplateError(element, `"${name}" cannot be a name in XML`);
  return name;
}

function targetsOf({ element, attributes: { xpath = '' } }: Instruction): Node[] {
  const select = (path: string) => compileXPath(path)(element);
  try {
    const targets = select(xpath);
    // A fragment may be left empty on purpose, but one that is not there is a slip.
    const holder = /^(.*[^/])\/(?:\*|node\(\))$/.exec(xpath)?.[1];
    if (targets.length > 0 || (holder && select(holder).length > 0)) return targets;
  } catch (error) {
    throw new TemplateError(element, (error as Error).message);
  }
  throw new TemplateError(element, `The path "${xpath}" selects nothing`);
}

/** As a path from the main template's folder. */
export function calledFile({ element, attributes: { file = '' } }: Instruction): string {
  const path = file.replaceAll('\\', '/');
  return /^(\/|\w:)/.test(path) ? path : posix.join(posix.dirname(fileOf(element)), path);
}

/**
 * The content of a condition for when it holds, and for when it does not. An `<else>` belongs to the condition before
 * it or, where there is none, to the one that it lies in.
 */
export function branchesOf({ element: { childNodes } }: Instruction): [whenTrue: Node[], whenFalse: Node[]] {
  const decides = ({ nodeName }: Node) => [...CONDITIONS, 'switch', 'else'].includes(nodeName);
  const holdsOne = (node: Node): boolean =>
    decides(node) || (node instanceof Element && node.childNodes.some(holdsOne));
  const index = childNodes.findIndex(holdsOne);
  const otherwise = childNodes[index];
  if (otherwise?.nodeName !== 'else') return [childNodes, []];
  const [before, after] = [childNodes.slice(0, index), childNodes.slice(index + 1)];
  return otherwise.hasChildNodes() ? [[...before, ...after], otherwise.childNodes] : [before, after];
}

/** A `<keyview>` itself, or each `<DOCUMENT>`. */
export function definitionsOf(root: Element): Element[] {
  return root.nodeName === DOCUMENTS ? root.children.filter(({ nodeName }) => nodeName === 'DOCUMENT') : [root];
}

export function tooDeep(what: keyof typeof DEEPEST, { element }: Instruction): TemplateError {
  return new TemplateError(element, `More than ${DEEPEST[what]} ${what} lie inside one another`);
}

/** Throws TemplateError at the limit. */
export function deeper(what: keyof typeof DEEPEST, instruction: Instruction, { depth }: { depth: typeof DEEPEST }) {
  if (depth[what] === DEEPEST[what]) throw tooDeep(what, instruction);
  return { ...depth, [what]: depth[what] + 1 };
}
