// Works through a template for one document.
import { Element, type Node } from 'slimdom';
import { logLevels } from '../../model/enrichment-options.js';
import { compareTexts, holds } from './conditions.js';
import { DATA_ELEMENTS, mainItem, matchesAny } from './data-elements.js';
import { CONDITIONS } from './elements.js';
import type { GraphObject, Side } from './graph.js';
import { branchesOf, calledFile, deeper, type Instruction, PLAIN, type Replacements } from './instructions.js';
import { textOf } from './items.js';
import { parseDateStyle, USUAL_STYLE } from './moments.js';
import { elementPart, type Part, textPart } from './parts.js';
import type { Run, Scope } from './scope.js';
import { isBlank, TemplateError } from './template.js';

/** The record is held in memory until it is whole. */
const MOST_PARTS = 2_000_000;

class Quit extends Error {}

export class Rendering {
  #count = 0;

  constructor(
    private readonly run: Run,
    private readonly templateAt: (file: string) => Element | undefined,
  ) {}

  /** Throws TemplateError at `<stop>` and at a limit. */
  of(definition: Element, object: GraphObject, replacements: Replacements): Part[] {
    const depth = { conditions: 0, calls: 0, includes: 0 };
    const place = { replacements, includes: [], depth, decided: {}, loops: new Map() };
    const scope: Scope = { ...place, run: this.run, parts: [], object, items: object.items };
    try {
      this.#nodes(definition.childNodes, scope);
    } catch (error) {
      if (!(error instanceof Quit)) throw error;
    }
    return scope.parts;
  }

  #nodes(nodes: Node[], scope: Scope): void {
    for (const node of nodes) {
      if (node instanceof Element) this.#element(scope.replacements.instructionOf(node), scope);
      else if (node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE) {
        const kind = node.nodeType === node.CDATA_SECTION_NODE ? 'markup' : isBlank(node) ? 'space' : 'text';
        // One is enough between two things, and a long loop would make millions.
        if (kind !== 'space' || scope.parts.at(-1)?.kind !== 'space')
          this.#add(node, scope, [
            { kind, text: scope.replacements.apply(node.nodeValue ?? ''), ...(kind === 'text' && { isOwn: true }) },
          ]);
      }
    }
  }

  #add(at: Node, { parts }: Scope, more: Part[]): void {
    this.#count += more.length;
    if (this.#count > MOST_PARTS) throw new TemplateError(at, `The record has more than ${MOST_PARTS} parts`);
    for (const part of more) parts.push(part);
  }

  #element(instruction: Instruction, scope: Scope): unknown {
    const { kind, name, attributes, others, element } = instruction;
    const data = DATA_ELEMENTS[kind];
    if (data) return this.#add(element, scope, data(instruction, scope));
    if (CONDITIONS.includes(kind)) return this.#condition(instruction, scope);
    switch (kind) {
      case PLAIN:
        return this.#nodes(element.childNodes, this.#inside(elementPart(name, [], others), element, scope));
      case 'else':
        return scope.decided.held === false && this.#nodes(element.childNodes, branch(instruction, scope));
      case 'switch':
        return this.#switch(instruction, scope);
      case 'for':
        return this.#for(instruction, scope);
      case 'call':
        return this.#call(instruction, scope);
      case 'format':
        return Object.assign(this.run, {
          style: attributes.format ? { ...this.run.style, ...parseDateStyle(attributes.format) } : USUAL_STYLE,
        });
      case 'log':
        return this.#log(instruction);
      case 'quit':
        this.#log(instruction);
        throw new Quit();
      case 'stop':
        throw new TemplateError(element, `The template stopped: ${attributes.text?.replace(/\.$/, '')}`);
      case '_INCLUDE':
      case '_INCLUDE_CHILDREN':
        return this.#include(instruction, scope);
      case '_TO_REL':
      case '_FROM_REL':
        return this.#relationships(instruction, kind === '_TO_REL' ? 'to' : 'from', scope);
      default:
        return this.#object(instruction, scope);
    }
  }

  #inside(part: ReturnType<typeof elementPart>, at: Node, scope: Scope): Scope {
    this.#add(at, scope, [part]);
    return { ...scope, parts: part.parts };
  }

  #condition(instruction: Instruction, scope: Scope): void {
    const held = holds(instruction, scope);
    this.#nodes(branchesOf(instruction)[held ? 0 : 1], branch(instruction, scope));
    scope.decided.held = held;
  }

  #switch(instruction: Instruction, scope: Scope): void {
    const item = mainItem(instruction, scope);
    const inner = branch(instruction, scope);
    scope.decided.held = item !== undefined;
    for (const node of item ? instruction.element.childNodes : []) {
      const choice = node instanceof Element ? scope.replacements.instructionOf(node) : undefined;
      if (choice?.kind === 'case' && compareTexts(textOf(item), choice.attributes.text ?? '') !== 0) continue;
      const isChosen = choice?.kind === 'case' || choice?.kind === 'default';
      if (!isBlank(node)) this.#nodes(isChosen ? node.childNodes : [node], inner);
      if (isChosen) return;
    }
  }

  #for(instruction: Instruction, scope: Scope): void {
    const { name = '', max } = instruction.attributes;
    const item = mainItem(instruction, scope);
    if (!item) return;
    for (const [index, value] of item.values.slice(0, max ? Number(max) : undefined).entries()) {
      const loops = new Map(scope.loops).set(name.toLowerCase(), { ...item, values: [value], cutType: undefined });
      this.#nodes(instruction.element.childNodes, { ...branch(instruction, scope), loops, index: index + 1 });
    }
  }

  #call(instruction: Instruction, scope: Scope): void {
    const called = this.templateAt(calledFile(instruction));
    if (!called) throw new TemplateError(instruction.element, `${calledFile(instruction)} was not read at the start`);
    this.#nodes(called.childNodes, { ...scope, depth: deeper('calls', instruction, scope) });
  }

  #log({ attributes: { text, type = 'DIAG' } }: Instruction): void {
    const levels: readonly string[] = logLevels;
    if (text && levels.indexOf(type.toUpperCase()) <= levels.indexOf(this.run.plan.log))
      this.run.warnings.add('record-note', `${type.toUpperCase()}: ${text}`);
  }

  #include(instruction: Instruction, scope: Scope): void {
    const { includes } = scope;
    const inner = { ...scope, replacements: scope.replacements.within(instruction) };
    if (instruction.kind === '_INCLUDE_CHILDREN') {
      this.#nodes(includes.at(-1)?.element.childNodes ?? [], { ...inner, includes: includes.slice(0, -1) });
    } else {
      const depth = deeper('includes', instruction, scope);
      this.#nodes(scope.replacements.targetsOf(instruction), { ...inner, depth, includes: [...includes, instruction] });
    }
  }

  #relationships(instruction: Instruction, side: Side, scope: Scope): void {
    const { rel_pattern: short, relationship_pattern: pattern = short, type_pattern: types } = instruction.attributes;
    for (const link of scope.object.relationships(side)) {
      if (!matchesAny(link.type, pattern)) continue;
      const other = (side === 'to' ? link.from : link.to)();
      if (other.types.some((type) => matchesAny(type, types)))
        this.#step(instruction, { ...scope, relationship: { link, other }, items: link.items() });
    }
  }

  #object(instruction: Instruction, scope: Scope): void {
    const { kind, attributes } = instruction;
    const { link, other } = scope.relationship ?? {};
    const object = kind === '_OBJ' ? other : kind === '_TO_OBJ' ? link?.to() : link?.from();
    if (object?.types.some((type) => matchesAny(type, attributes.is_kind_of)))
      this.#step(instruction, { ...scope, object, items: object.items, loops: new Map() });
  }

  /** One relationship or object: its own element if it has a name, its other attributes as elements, and its content. */
  #step({ attributes: { node_name: name }, others, element }: Instruction, scope: Scope): void {
    const inner = name ? this.#inside(elementPart(name), element, scope) : scope;
    this.#add(
      element,
      inner,
      others.map(([key, value]) => elementPart(key, [textPart(value)])),
    );
    this.#nodes(element.childNodes, inner);
  }
}

function branch(instruction: Instruction, scope: Scope): Scope {
  const name = instruction.kind === 'ifini' ? undefined : instruction.attributes.name;
  scope.run.lastName = name ?? scope.run.lastName;
  return { ...scope, depth: deeper('conditions', instruction, scope), decided: {}, itemName: name ?? scope.itemName };
}
