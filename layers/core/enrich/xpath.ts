import { createRequire } from 'node:module';
import { Document, type Element, type Node } from 'slimdom';
import { messageOf } from '../model/errors.js';

/** Throws RangeError, in words that quote nothing of the document. */
export type XPath = (context: Node) => Node[];

/** XML 1.0, section 2.3, without the colon, which would need a namespace. */
const FIRST =
  'A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
const LATER = `${FIRST}\\d.\\xb7\\u0300-\\u036f-`;
const NAME = `[${FIRST}][${LATER}]*`;
const MISFIT = new RegExp(`[^${LATER}]`, 'gu');
const BAD_START = new RegExp(`^(?![${FIRST}])`, 'u');
const PLAIN_STEP = new RegExp(`^(?:\\.|@${NAME}|${NAME}(?:\\[[1-9]\\d*\\])?)$`, 'u');

export function isXmlName(name: string): boolean {
  return xmlName(name) === name;
}

/** The nearest name that XML allows: "Due date" becomes "Due_date". */
export function xmlName(text: string): string {
  return text.replace(MISFIT, '_').replace(BAD_START, '_');
}

export interface Step {
  name: string;
  isAttribute: boolean;
  /** From 1. */
  position: number | undefined;
}

/** Of a path such as "a/b[2]/@c", which can be followed, and made, without an XPath engine. */
export function plainSteps(path: string): Step[] | undefined {
  const steps = path.split('/');
  if (!steps.every((step) => PLAIN_STEP.test(step)) || steps.slice(0, -1).some((step) => step.startsWith('@')))
    return undefined;
  return steps
    .filter((step) => step !== '.')
    .map((step) => {
      const [name = '', position] = step.replace('@', '').split(/[[\]]/);
      return { name, isAttribute: step.startsWith('@'), position: position ? Number(position) : undefined };
    });
}

export function follow(context: Node, { name, isAttribute, position }: Step): Node[] {
  if (isAttribute) return (context as Partial<Element>).attributes?.filter((one) => one.name === name) ?? [];
  const named = context.childNodes.filter(({ nodeName }) => nodeName === name);
  return position ? named.slice(position - 1, position) : named;
}

/** Throws RangeError if the path is not valid. The engine takes longer to load than all the rest, so plain paths go round it. */
export function compileXPath(path: string): XPath {
  const steps = plainSteps(path.trim());
  if (steps) return (context) => steps.reduce((nodes, step) => nodes.flatMap((node) => follow(node, step)), [context]);
  const { evaluateXPathToNodes } = createRequire(import.meta.url)('fontoxpath') as typeof import('fontoxpath');
  try {
    const blank = new Document();
    evaluateXPathToNodes(path, blank.appendChild(blank.createElement('blank')));
  } catch (error) {
    const reason =
      /(?:XPST|XPTY)\d+[:,] ([^\n]*)/.exec(messageOf(error))?.[1] ?? 'It must select elements or attributes';
    throw new RangeError(`"${path}" is not valid XPath. ${reason.replace(/\. Expected.*|\.$/, '')}`);
  }
  return (context) => {
    try {
      return evaluateXPathToNodes<Node>(path, context);
    } catch (error) {
      throw new RangeError(`the path "${path}" failed (${/[A-Z]{4}\d{4}/.exec(messageOf(error))?.[0] ?? 'no nodes'})`);
    }
  };
}
