import { Element } from 'slimdom';
import type { Redactor } from '../../annotate/redactor.js';
import type { Source } from '../../bytes/source.js';
import type { Warnings } from '../../model/warnings.js';
import type { Facts } from '../facts.js';
import { OutOfTime, withinTime } from '../time-limit.js';
import { bodyItems, bodyPieces } from './body.js';
import type { RecordPlan } from './configuration.js';
import { matchesAny } from './data-elements.js';
import { type Family, Graph, type GraphObject } from './graph.js';
import { definitionsOf, PLAIN, Replacements } from './instructions.js';
import { textOf } from './items.js';
import { mhtmlOf } from './mhtml.js';
import { USUAL_STYLE } from './moments.js';
import { type Part, redactedPart } from './parts.js';
import { Rendering } from './render.js';
import { htmlOf, xmlOf } from './serialize.js';
import { isBlank, parseTemplate, TemplateError } from './template.js';

export interface RecordFile {
  name: string;
  mediaType: string;
  chunks: AsyncIterable<string>;
}

interface Subject {
  facts: Facts;
  family: Family;
  body: Source | undefined;
  redactor: Redactor | undefined;
}

const MEDIA_TYPES = { xml: 'application/xml', html: 'text/html', mhtml: 'multipart/related' };

export class RecordMaker {
  readonly #templates: Map<string, Element>;
  readonly #graph: Graph;
  readonly #replacements = new Replacements();

  constructor(private readonly plan: RecordPlan) {
    this.#templates = new Map(plan.templates.map(([file, source]) => [file, parseTemplate(source, file)]));
    this.#graph = new Graph(plan.graph, plan.timeZone);
  }

  /** Nothing, and a warning, where there is no whole record to give. */
  async make(
    { facts, family, body, redactor }: Subject,
    warnings: Warnings,
    seconds: number,
  ): Promise<RecordFile | undefined> {
    const object = this.#graph.around(facts, family);
    for (const item of await bodyItems(body)) object.items.put(item);
    const [main] = this.#templates.values();
    const definition = definitionsOf(main as Element).find((one) => isFor(one, object));
    if (!definition) {
      warnings.add('record-note', 'There is no record, since no <DOCUMENT> of the template is for this document.');
      return undefined;
    }
    const parts = this.#parts(definition, object, warnings, seconds)?.map((part) =>
      redactor ? redactedPart(part, redactor) : part,
    );
    if (!parts) return undefined;

    const { format } = this.plan;
    const pieces = () => bodyPieces(body);
    const page = () => htmlOf(parts, facts.metadata ?? { custom: {} }, pieces);
    const chunks = {
      xml: () => xmlOf(parts, this.#isOneElement(definition), pieces),
      html: page,
      mhtml: () => mhtmlOf(page),
    };
    return { name: `record.${format}`, mediaType: MEDIA_TYPES[format], chunks: chunks[format]() };
  }

  #parts(definition: Element, object: GraphObject, warnings: Warnings, seconds: number): Part[] | undefined {
    const rendering = new Rendering({ plan: this.plan, warnings, style: USUAL_STYLE }, (file) =>
      this.#templates.get(file),
    );
    try {
      return withinTime(seconds * 1000, () => rendering.of(definition, object, this.#replacements));
    } catch (error) {
      if (!(error instanceof TemplateError || error instanceof OutOfTime)) throw error;
      const reason = error.message || `The template took more than ${seconds} seconds.`;
      warnings.add('enrichment-failed', `There is no record. ${reason}`);
      return undefined;
    }
  }

  /** By the template and not by the result, so that all its records have the same root. */
  #isOneElement(definition: Element): boolean {
    const kinds = definition.childNodes
      .filter((node) => !isBlank(node))
      .map((node) => (node instanceof Element ? this.#replacements.instructionOf(node).kind : 'text'));
    return kinds.filter((kind) => kind !== 'format' && kind !== 'log').join() === PLAIN;
  }
}

function isFor(definition: Element, { types, items }: GraphObject): boolean {
  const [typePattern, namePattern] = ['type_pattern', 'name_pattern'].map(
    (name) => definition.getAttribute(name) ?? '',
  );
  return types.some((type) => matchesAny(type, typePattern)) && matchesAny(textOf(items.get('file/name')), namePattern);
}
