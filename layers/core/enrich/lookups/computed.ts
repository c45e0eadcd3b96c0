import { OptionsError } from '../../model/errors.js';
import {
  compileExpression,
  type Expression,
  type KnownNames,
  PROPERTY,
  type Scope,
} from '../expressions/expression.js';
import { ExpressionError } from '../expressions/syntax.js';
import type { Computed } from './schema.js';

/** Throws OptionsError, which starts with `owner`. What the expression throws later is a RangeError that names it. */
export function compileComputed({ name, expr }: Computed, known: KnownNames, owner: string): Expression {
  let expression: Expression;
  try {
    expression = compileExpression(expr, known);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new OptionsError(`${owner} has a fault in the expression of "${name}" ${error.message}.\n  ${expr}`);
  }
  return (scope) => {
    try {
      return expression(scope);
    } catch (error) {
      throw error instanceof ExpressionError
        ? new RangeError(`the expression of "${name}" failed ${error.message}`)
        : error;
    }
  };
}

export function withProperties(properties: Record<string, string>, scope: Scope): Scope {
  return (name) => {
    if (!name.startsWith(PROPERTY)) return scope(name);
    const key = name.slice(PROPERTY.length);
    return Object.hasOwn(properties, key) ? properties[key] : undefined;
  };
}
