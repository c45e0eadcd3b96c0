import type { Run } from '../../model/document.js';
import { type Formula, linearFormula } from '../../model/formula.js';

export function formulaRun(formula: Formula): Run {
  return {
    text: linearFormula(formula)
      .replace(/[\u2061-\u2064]/g, '')
      .replace(/\s+/g, ' '),
    formula,
  };
}
