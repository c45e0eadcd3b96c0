import { closest } from 'fastest-levenshtein';
import { dates } from './functions/dates.js';
import { encoding } from './functions/encoding.js';
import { logic } from './functions/logic.js';
import { numbers } from './functions/numbers.js';
import { matchesWhole, text } from './functions/text.js';
import { type Call, ExpressionError, type Node, parseExpression } from './syntax.js';
import { type ExpressionFunction, isTrue, textOf, type Value } from './values.js';

/** Gives the value of a name, if it has one. */
export type Scope = (name: string) => string | undefined;

/** Throws ExpressionError. */
export type Expression = (scope: Scope) => string;

/** The names that a scope will have, and what to call one of them in an error. Any "property:…" is allowed besides. */
export interface KnownNames {
  names: string[];
  kind: string;
}

export const PROPERTY = 'property:';

type Evaluator = (scope: Scope) => Value;
type Step = (subject: Value, scope: Scope) => Value;

const FUNCTIONS = new Map(Object.entries({ ...logic, ...text, ...encoding, ...numbers, ...dates }));

const SEVERAL = /^(any|all)(Attribute|MatchingAttribute|DelineatedValue)s?$/;
const GATHERERS = ['join', 'count'];
const LEFT_OUT = /^(ip|hostname|nextInt|thread|getStateValue|getUri|evaluateELString|jsonPath\w*)$/;

/** Throws ExpressionError for all that can be told without a document. */
export function compileExpression(source: string, known: KnownNames): Expression {
  const evaluate = compile(parseExpression(source), known);
  return (scope) => textOf(evaluate(scope));
}

function compile(node: Node, known: KnownNames): Evaluator {
  switch (node.kind) {
    case 'constant':
      return () => node.value;
    case 'joined': {
      const parts = node.parts.map((part) => compile(part, known));
      return (scope) => parts.reduce((joined, part) => joined + textOf(part(scope)), '');
    }
    case 'name': {
      if (node.name.kind === 'constant') checkName(textOf(node.name.value), node.position, known);
      const name = compile(node.name, known);
      return (scope) => scope(textOf(name(scope))) ?? null;
    }
    case 'chain': {
      const [first, ...rest] = node.calls;
      if (!node.subject && first && SEVERAL.test(first.name)) return compileSeveral(first, rest, known);
      const subject = node.subject ? compile(node.subject, known) : () => null;
      const steps = chained(node.calls, Boolean(node.subject), known);
      return (scope) => steps(subject(scope), scope);
    }
  }
}

function checkName(name: string, position: number, { names, kind }: KnownNames): void {
  if (name.startsWith(PROPERTY) || names.includes(name)) return;
  const advice = names.length > 0 ? `. The nearest is "${closest(name, names)}"` : '';
  throw new ExpressionError(`"${name}" is no ${kind}${advice}`, position);
}

function chained(calls: Call[], hasSubject: boolean, known: KnownNames): Step {
  const steps = calls.map((call, index) => compileCall(call, hasSubject || index > 0, known));
  return (subject, scope) => steps.reduce((value, step) => step(value, scope), subject);
}

function compileCall(call: Call, hasSubject: boolean, known: KnownNames): Step {
  const { run, takes, checks = [], subject: needs } = functionOf(call);
  if (hasSubject ? needs === 'none' : !needs)
    throw new ExpressionError(`${call.name}() ${hasSubject ? 'takes no' : 'needs a'} subject`, call.position);
  const args = compileArguments(call, takes, known);
  for (const [index, argument] of call.args.entries())
    if (argument.kind === 'constant') blaming(call, () => checks[index]?.(textOf(argument.value)));
  return (subject, scope) => blaming(call, () => run(subject, ...args.map((argument) => () => argument(scope))));
}

function functionOf({ name, position }: Call): ExpressionFunction {
  const found = FUNCTIONS.get(name);
  if (found) return found;
  if (LEFT_OUT.test(name)) throw new ExpressionError(`${name}() is not supported`, position);
  if (GATHERERS.includes(name) || SEVERAL.test(name))
    throw new ExpressionError(`${name}() belongs in a chain such as allAttributes('a', 'b'):join(' ')`, position);
  throw new ExpressionError(
    `there is no function ${name}. The nearest is ${closest(name, [...FUNCTIONS.keys()])}`,
    position,
  );
}

function compileArguments(call: Call, [least, most]: ExpressionFunction['takes'], known: KnownNames): Evaluator[] {
  const { name, args, position } = call;
  if (args.length >= least && args.length <= most) return args.map((argument) => compile(argument, known));
  const allowed = least === most ? least : Number.isFinite(most) ? `${least} to ${most}` : `${least} or more`;
  throw new ExpressionError(
    `${name}() takes ${allowed} argument${most === 1 ? '' : 's'}, not ${args.length}`,
    position,
  );
}

function blaming<Result>({ name, position }: Call, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new ExpressionError(`in ${name}(), ${error.message.replace(/^./, (first) => first.toLowerCase())}`, position);
  }
}

/** The calls apply to each of several values, until `join` or `count` makes them one. Else any or all must be true. */
function compileSeveral(source: Call, calls: Call[], known: KnownNames): Evaluator {
  const [, quantifier, kind] = SEVERAL.exec(source.name) ?? [];
  const args = compileArguments(source, kind === 'DelineatedValue' ? [2, 2] : [1, Number.POSITIVE_INFINITY], known);
  const gatherAt = calls.findIndex(({ name }) => GATHERERS.includes(name));
  const each = chained(gatherAt < 0 ? calls : calls.slice(0, gatherAt), true, known);
  const valuesIn = (scope: Scope): Value[] => {
    const given = args.map((argument) => textOf(argument(scope)));
    if (kind === 'DelineatedValue') return (given[0] as string).split(given[1] as string).filter(Boolean);
    const isChosen = (name: string) => given.some((pattern) => matchesWhole(name, pattern));
    return (kind === 'Attribute' ? given : known.names.filter(isChosen)).map((name) => scope(name) ?? null);
  };
  const results = (scope: Scope) => blaming(source, () => valuesIn(scope)).map((value) => each(value, scope));
  const gatherer = calls[gatherAt];
  if (!gatherer) return (scope) => results(scope)[quantifier === 'any' ? 'some' : 'every'](isTrue);

  const [separator] = compileArguments(gatherer, gatherer.name === 'join' ? [1, 1] : [0, 0], known);
  const after = chained(calls.slice(gatherAt + 1), true, known);
  return (scope) => {
    const values = results(scope).filter((value) => value !== null);
    if (separator) return after(values.map(textOf).join(textOf(separator(scope))), scope);
    return after(BigInt(values.filter((value) => value !== false).length), scope);
  };
}
