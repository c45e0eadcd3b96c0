import type { Formula } from '../../model/formula.js';
import { element, escapeHtml } from './markup.js';

export function mathmlOf(formula: Formula): string {
  return element('math', {}, mathml(formula));
}

function tagged(name: string, ...parts: (Formula | undefined)[]): string {
  return element(name, {}, parts.map((part) => (part ? mathml(part) : '')).join(''));
}

const operator = (text: string, stretchy: boolean) => element('mo', { stretchy: `${stretchy}` }, escapeHtml(text));

function token(text: string): string {
  if (/^\d/.test(text)) return element('mn', {}, text);
  return /\p{L}/u.test(text) ? element('mi', {}, text) : operator(text === '-' ? '−' : text, false);
}

/** Always one element, since MathML counts its arguments. */
function mathml(formula: Formula): string {
  switch (formula.type) {
    case 'text': {
      const { text, upright } = formula;
      if (upright && /\p{L}/u.test(text)) return element('mtext', {}, escapeHtml(text).replaceAll(' ', '\u00a0'));
      const tokens = (text.match(/\d+(?:\.\d+)?|\S/gu) ?? []).map(token);
      return tokens.length === 1 ? tokens.join('') : element('mrow', {}, tokens.join(''));
    }
    case 'row':
      return element('mrow', {}, formula.items.map(mathml).join(''));
    case 'fraction':
      return element(
        'mfrac',
        { linethickness: formula.noBar && 0 },
        mathml(formula.numerator) + mathml(formula.denominator),
      );
    case 'root':
      return tagged(formula.degree ? 'mroot' : 'msqrt', formula.base, formula.degree);
    case 'scripts': {
      const { base, lower, upper, stacked } = formula;
      const [below, above] = stacked ? ['under', 'over'] : ['sub', 'sup'];
      return tagged(`m${lower ? below : ''}${upper ? above : ''}`, base, lower, upper);
    }
    case 'fenced':
      return element(
        'mrow',
        {},
        operator(formula.open, true) + mathml(formula.content) + operator(formula.close, true),
      );
    case 'accent':
      return element(
        formula.below ? 'munder' : 'mover',
        { accent: 'true' },
        mathml(formula.base) + operator(formula.mark, true),
      );
    case 'matrix': {
      const rows = formula.rows.map((row) => element('mtr', {}, row.map((cell) => tagged('mtd', cell)).join('')));
      return element('mtable', {}, rows.join(''));
    }
  }
}
