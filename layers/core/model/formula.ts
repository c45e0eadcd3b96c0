/** An equation, whichever editor wrote it. Characters are Unicode: "α", "≤", "∑". */
export type Formula =
  /** `upright` marks words and the names of functions. Other letters are variables. */
  | { type: 'text'; text: string; upright?: boolean }
  | { type: 'row'; items: Formula[] }
  | { type: 'fraction'; numerator: Formula; denominator: Formula; noBar?: boolean }
  | { type: 'root'; base: Formula; degree?: Formula }
  /** `stacked` puts them under and over the base, as limits are. */
  | { type: 'scripts'; base: Formula; lower?: Formula; upper?: Formula; stacked?: boolean }
  | { type: 'fenced'; open: string; close: string; content: Formula }
  | { type: 'accent'; base: Formula; mark: string; below?: boolean }
  | { type: 'matrix'; rows: Formula[][] };

export function mathText(text: string, upright = false): Formula {
  return { type: 'text', text, ...(upright && { upright }) };
}

export function mathRow(parts: Formula[]): Formula {
  const items = parts.flatMap((part) => (part.type === 'row' ? part.items : isEmpty(part) ? [] : part));
  return items.length === 1 && items[0] ? items[0] : { type: 'row', items };
}

export function isEmpty(formula: Formula): boolean {
  return formula.type === 'row' ? formula.items.length === 0 : formula.type === 'text' && formula.text === '';
}

/** Editors keep a slot for each script, filled or not. */
export function withScripts(base: Formula, lower?: Formula, upper?: Formula, stacked = false): Formula {
  const scripts = { ...(lower && !isEmpty(lower) && { lower }), ...(upper && !isEmpty(upper) && { upper }) };
  return scripts.lower || scripts.upper ? { type: 'scripts', base, ...scripts, ...(stacked && { stacked }) } : base;
}

export function mathRoot(base: Formula, degree?: Formula): Formula {
  return { type: 'root', base, ...(degree && !isEmpty(degree) && { degree }) };
}

/** Lines one under another. */
export function mathLines(lines: Formula[]): Formula {
  return lines.length > 1 ? { type: 'matrix', rows: lines.map((line) => [line]) } : mathRow(lines);
}

/** On one line, as one would type it: (a+b)/2, x^2. */
export function linearFormula(formula: Formula): string {
  const grouped = (part: Formula | undefined, sign = '') => {
    const text = part ? linearFormula(part) : '';
    return text && sign + (part?.type === 'fenced' || /^(\S|[\d.]+)$/u.test(text) ? text : `(${text})`);
  };
  switch (formula.type) {
    case 'text':
      return formula.text;
    case 'row':
      return formula.items.map(linearFormula).reduce((line, text, index) => {
        // Without the space, "sin x" would be one word, and "x^2 y" one exponent.
        const previous = formula.items[index - 1];
        const endsOpen = previous?.type === 'text' ? previous.upright : previous && previous.type !== 'fenced';
        const touches = /[\p{L}\p{N})]$/u.test(line) && /^[\p{L}\p{N}]/u.test(text);
        return line + (endsOpen && touches ? ' ' : '') + text;
      }, '');
    case 'fraction':
      return `${grouped(formula.numerator)}${formula.noBar ? '¦' : '/'}${grouped(formula.denominator)}`;
    case 'root':
      return `${grouped(formula.degree, '^')}√${grouped(formula.base)}`;
    case 'scripts':
      return linearFormula(formula.base) + grouped(formula.lower, '_') + grouped(formula.upper, '^');
    case 'fenced':
      return formula.open + linearFormula(formula.content) + formula.close;
    case 'accent':
      return grouped(formula.base) + formula.mark;
    case 'matrix':
      return formula.rows.map((row) => row.map(linearFormula).join(', ')).join('; ');
  }
}
