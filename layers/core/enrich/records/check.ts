// Walks every branch of a template before any document does, and reads the files that it calls.
import { Element, type Node } from 'slimdom';
import { logLevels } from '../../model/enrichment-options.js';
import { compilePattern } from '../patterns.js';
import { COMPARISONS, CONDITIONS, ELEMENTS, QUERY_ATTRIBUTES } from './elements.js';
import {
  branchesOf,
  calledFile,
  DEEPEST,
  deeper,
  definitionsOf,
  type Instruction,
  nameForXml,
  PLAIN,
  Replacements,
  tooDeep,
} from './instructions.js';
import { momentOf, parseDateStyle } from './moments.js';
import { TemplateError } from './template.js';

interface Place {
  replacements: Replacements;
  /** The includes whose children are still to be had, and all the includes and calls that are being worked on. */
  includes: Instruction[];
  open: string[];
  /** How many of `open` lie before the last branch that may not be taken. */
  guarded: number;
  depth: typeof DEEPEST;
  /** The kinds and names of the elements around. */
  around: string[];
  decided: { isSet: boolean };
}

interface Sources {
  template(file: string, caller: Element): Promise<Element>;
  hasImage(file: string): boolean;
}

const NAMING = [...CONDITIONS.filter((kind) => kind !== 'ifini'), 'switch', 'for'];
const BRANCHING = [...CONDITIONS, 'switch', 'for', 'else'];
const RELATIONSHIPS = ['_TO_REL', '_FROM_REL'];

/** Throws TemplateError. Returns whether the template may want the document's body. */
export async function checkTemplate(root: Element, sources: Sources): Promise<boolean> {
  const definitions = definitionsOf(root);
  if (definitions.length === 0) throw new TemplateError(root, 'There is no <DOCUMENT> in it');
  const check = new Check(sources);
  for (const definition of definitions) {
    const query = QUERY_ATTRIBUTES.find((name) => definition.hasAttribute(name));
    if (query) throw new TemplateError(definition, `The attribute ${query} is not supported. Use conditions`);
    const depth = { conditions: 0, calls: 0, includes: 0 };
    const start = { includes: [], open: [], guarded: 0, around: [], decided: { isSet: false } };
    await check.nodes(definition.childNodes, { ...start, replacements: new Replacements(), depth });
  }
  return check.wantsBody;
}

class Check {
  wantsBody = false;
  readonly #seen = new Set<string>();
  readonly #numbers = new Map<Element, number>();

  constructor(private readonly sources: Sources) {}

  async nodes(nodes: Node[], place: Place): Promise<void> {
    for (const node of nodes)
      if (node instanceof Element) await this.#element(place.replacements.instructionOf(node), place);
  }

  async #element(instruction: Instruction, place: Place): Promise<void> {
    const { kind, name, attributes, element } = instruction;
    checkPlace(instruction, place);
    checkAttributes(instruction, this.sources);
    this.wantsBody ||=
      kind === 'body' || [attributes.name, attributes.item].some((item) => /^\$?body$/i.test(item ?? ''));
    if (kind === 'call' || kind === '_INCLUDE') return this.#elsewhere(instruction, place);
    if (kind === '_INCLUDE_CHILDREN') {
      const { includes, replacements } = place;
      const outer = { ...place, includes: includes.slice(0, -1), replacements: replacements.within(instruction) };
      return this.nodes(includes.at(-1)?.element.childNodes ?? [], outer);
    }
    const inner = { ...place, around: [...place.around, kind === PLAIN ? `<${name.toLowerCase()}>` : kind] };
    if (RELATIONSHIPS.includes(kind) || BRANCHING.includes(kind)) inner.guarded = place.open.length;
    if (!BRANCHING.includes(kind)) return this.nodes(element.childNodes, inner);
    inner.depth = deeper('conditions', instruction, place);
    for (const branch of CONDITIONS.includes(kind) ? branchesOf(instruction) : [element.childNodes])
      await this.nodes(branch, { ...inner, decided: { isSet: false } });
    if (kind !== 'for') place.decided.isSet = true;
  }

  async #elsewhere(instruction: Instruction, place: Place): Promise<void> {
    const { kind, element } = instruction;
    const isCall = kind === 'call';
    const replacements = place.replacements.within(instruction);
    if (!this.#numbers.has(element)) this.#numbers.set(element, this.#numbers.size);
    const key = JSON.stringify([this.#numbers.get(element), [...replacements.values]]);
    const what = isCall ? 'calls' : 'includes';
    // A way back to itself is fine if a condition or a relationship can end it.
    if (place.open.lastIndexOf(key) >= place.guarded) throw tooDeep(what, instruction);
    if (place.open.includes(key) || (place.guarded > 0 && place.depth[what] === DEEPEST[what])) return;
    const visit = [
      key,
      place.open.length,
      [...new Set(place.around)].sort(),
      this.#numbers.get(place.includes.at(-1)?.element as Element),
    ].join();
    if (this.#seen.size === this.#seen.add(visit).size) return;
    const inner = { ...place, replacements, open: [...place.open, key], depth: deeper(what, instruction, place) };
    if (isCall) return this.nodes((await this.sources.template(calledFile(instruction), element)).childNodes, inner);
    return this.nodes(place.replacements.targetsOf(instruction), {
      ...inner,
      includes: [...place.includes, instruction],
    });
  }
}

function checkPlace({ kind, attributes, element }: Instruction, { around, decided }: Place): void {
  const refuse = (reason: string) => new TemplateError(element, `<${kind}> ${reason}`);
  const isIn = (...kinds: string[]) => kinds.some((outer) => around.includes(outer));
  if (ELEMENTS.get(kind)?.needsItem && attributes.name === undefined && !isIn(...NAMING))
    throw refuse('needs the attribute name, or an element around it that has one');
  if (kind === 'index' && !isIn('for')) throw refuse('must lie in a <for>');
  if (['case', 'default'].includes(kind) && element.parentNode?.nodeName !== 'switch')
    throw refuse('must lie in a <switch>');
  if (kind === 'else' && !decided.isSet) throw refuse('must follow a condition or a <switch>');
  if (kind.endsWith('_OBJ') && !isIn(...RELATIONSHIPS)) throw refuse('must lie in a <_TO_REL> or a <_FROM_REL>');
  const showsValue = ELEMENTS.get(kind)?.needsItem || ['body', '_ATTRS'].includes(kind);
  if (showsValue && isIn('<script>', '<style>'))
    throw refuse("cannot lie in a script or a style, where a document's text would be code");
}

function checkAttributes({ kind, attributes, element }: Instruction, sources: Sources): void {
  const refuse = (reason: string) => new TemplateError(element, `In <${kind}>, ${reason}`);
  const { item, text, max, type, format, file, link, name, node_name, name_attr, attr_regex } = attributes;
  if (COMPARISONS.includes(kind) && (item === undefined) === (text === undefined))
    throw refuse('give either item or text');
  if (kind.startsWith('iftd') && text && !momentOf({ text }))
    throw refuse(`"${text}" is no date. Write it as 06/30/2005 02:52:04 PM, or in ISO 8601`);
  if (max !== undefined && !/^\d+$/.test(max)) throw refuse(`max must be a whole number, not "${max}"`);
  const types: readonly string[] = kind === 'addr' ? ['CN'] : logLevels;
  if (type !== undefined && !types.includes(type.toUpperCase()))
    throw refuse(`type must be ${types.join(', ')}, not "${type}"`);
  if (kind === 'image_uri' && !(file ?? link ?? name)) throw refuse('give either file or link');
  if (kind !== 'call' && file !== undefined && !sources.hasImage(file))
    throw refuse(`${file} is not in the folder images`);
  for (const written of [node_name, name_attr]) if (written) nameForXml(written, element);
  try {
    parseDateStyle(format);
    compilePattern(attr_regex ?? '');
  } catch (error) {
    throw refuse((error as Error).message);
  }
}
