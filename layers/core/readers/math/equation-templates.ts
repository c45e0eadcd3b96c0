// What Equation Editor's and MathType's templates make of their slots.
import { type Formula, linearFormula, mathRoot, mathRow, mathText, withScripts } from '../../model/formula.js';

const NOTHING = mathRow([]);

type Template = (slots: Formula[], variation: number, version: number) => Formula;

const fence =
  (pair: string): Template =>
  ([content = NOTHING], variation, version) => {
    // Version 3 counts 0 for both sides; version 5 has a bit for each.
    const sides = version === 3 && variation === 0 ? 3 : variation;
    return { type: 'fenced', open: sides & 1 ? pair.charAt(0) : '', close: sides & 2 ? pair.charAt(1) : '', content };
  };
const storedFence: Template = ([content = NOTHING, open = NOTHING, close = NOTHING]) => ({
  type: 'fenced',
  open: linearFormula(open),
  close: linearFormula(close),
  content,
});
const bigOperator =
  (sign: string, stacked = true): Template =>
  ([operand = NOTHING, lower, upper, stored]) =>
    mathRow([withScripts(sign ? mathText(sign) : (stored ?? NOTHING), lower, upper, stacked), operand]);
const integral: Template = (slots, variation, version) =>
  bigOperator(variation & 0xc ? '∮' : ' ∫∬∭'.charAt(variation & 3 || 1), false)(slots, variation, version);
const accent =
  (mark: string, below = false): Template =>
  ([base = NOTHING, label], _variation, _version) => {
    const marked: Formula = { type: 'accent', base, mark, ...(below && { below }) };
    if (!/[⏞⏟]/.test(mark)) return marked;
    return below ? withScripts(marked, label, undefined, true) : withScripts(marked, undefined, label, true);
  };
const brace: Template = (slots, variation, version) =>
  accent(variation & 1 ? '⏞' : '⏟', !(variation & 1))(slots, variation, version);
const arrow =
  (sign: string): Template =>
  ([upper, lower], _variation, version) =>
    withScripts(mathText(sign), version === 5 ? lower : undefined, upper, true);
const root: Template = ([base = NOTHING, degree]) => mathRoot(base, degree);
const fraction: Template = ([numerator = NOTHING, denominator = NOTHING]) => ({
  type: 'fraction',
  numerator,
  denominator,
});
const limit: Template = ([base = NOTHING, lower, upper]) => withScripts(base, lower, upper, true);
const scripts: Template = ([lower, upper]) => withScripts(NOTHING, lower, upper);
const plain: Template = mathRow;

const FENCES = ['⟨⟩', '()', '{}', '[]', '||', '‖‖', '⌊⌋', '⌈⌉'].map(fence);
const OPERATORS = [...'∑∏∐⋃⋂'];

/** By selector. */
// biome-ignore format: a table
const VERSION_3: Template[] = [
  ...FENCES, ...['[[', ']]', '][', '[)', '(]'].map(fence), root, fraction, scripts, accent('‾', true), accent('‾'),
  ...[...'←→↔'].map(arrow), ...[...'∫∬∭'].map((sign) => bigOperator(sign, false)), ...[...'∫∬∭'].map((sign) => bigOperator(sign)),
  accent('⏞'), accent('⏟', true), ...OPERATORS.flatMap((sign) => [bigOperator(sign), bigOperator(sign, false)]),
  limit, plain, fraction, bigOperator('', false), bigOperator(''), scripts, plain, accent('→', true), accent('→'), accent('⌢'),
];
// biome-ignore format: a table
const VERSION_5: Template[] = [
  ...FENCES, fence('⟦⟧'), storedFence, root, fraction, accent('‾', true), accent('‾'), arrow('→'), integral,
  ...OPERATORS.map((sign) => bigOperator(sign)), bigOperator('', false), bigOperator(''), limit, brace, brace, plain,
  scripts, scripts, scripts, plain, accent('→'), accent('~'), accent('^'), accent('⌢'),
];

const LEADING_SCRIPTS_IN_VERSION_3 = 44;

/** Adds the filled template to `line`. Scripts are stored after their base, which they take from it. */
export function applyTemplate(
  version: number,
  selector: number,
  variation: number,
  slots: Formula[],
  line: Formula[],
): void {
  const template = (version === 3 ? VERSION_3 : VERSION_5)[selector] ?? plain;
  const isLeading = version === 3 ? selector === LEADING_SCRIPTS_IN_VERSION_3 : variation & 1;
  if (template === scripts && !isLeading) line.push(withScripts(line.pop() ?? NOTHING, slots[0], slots[1]));
  else line.push(template(slots, variation, version));
}

const EMBELLISHMENTS = new Map([
  [2, '\u0307'],
  [3, '\u0308'],
  [4, '\u20db'],
  [8, '\u0303'],
  [9, '\u0302'],
  [11, '\u20d7'],
  [12, '\u20d6'],
  [17, '\u0304'],
]);
const SUFFIXES = new Map([
  [5, '′'],
  [6, '′′'],
  [10, '\u0338'],
  [18, '′′′'],
]);

export function embellished(base: Formula, kind: number): Formula {
  const mark = EMBELLISHMENTS.get(kind);
  return mark ? { type: 'accent', base, mark } : mathRow([base, mathText(SUFFIXES.get(kind) ?? '')]);
}
