// Office Math (ECMA-376 part 1, 22.1).
import { child, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import { type Formula, mathLines, mathRoot, mathRow, mathText, withScripts } from '../../model/formula.js';

const TEXTS = new Set(['m:t', 'w:t', 'w:delText', 'a:t']);
const INTEGRALS = /[∫∬∭∮∯∰]/;

/** `isLeftOut` picks the tracked changes that do not survive. */
export function officeMath(root: XmlElement, isLeftOut: (element: XmlElement) => boolean = () => false): Formula {
  const read = (element: XmlElement | undefined, upright = false): Formula => {
    if (!element || isLeftOut(element) || element.name.endsWith('Pr')) return mathRow([]);
    if (TEXTS.has(element.name)) return mathText(textIn(element), upright);
    // Of a function's name only the base is a word: the n under "lim" is a variable.
    const part = (name: string) => read(child(element, name), upright && name === 'm:e');
    const each = (parent: XmlElement, name: string) => elements(parent, name).map((one) => read(one, upright));
    const setting = (name: string) => child(element, `${element.name}Pr`, name);
    const value = (name: string) => setting(name)?.attributes['m:val'];
    switch (element.name) {
      case 'm:r': {
        const isPlain = upright || Boolean(setting('m:nor')) || value('m:sty') === 'p';
        return mathRow(elements(element).map((inner) => read(inner, isPlain)));
      }
      case 'm:f':
        return {
          type: 'fraction',
          numerator: part('m:num'),
          denominator: part('m:den'),
          ...(value('m:type') === 'noBar' && { noBar: true }),
        };
      case 'm:sSub':
      case 'm:sSup':
      case 'm:sSubSup':
        return withScripts(part('m:e'), part('m:sub'), part('m:sup'));
      case 'm:sPre':
        return mathRow([withScripts(mathRow([]), part('m:sub'), part('m:sup')), part('m:e')]);
      case 'm:limLow':
        return withScripts(part('m:e'), part('m:lim'), undefined, true);
      case 'm:limUpp':
        return withScripts(part('m:e'), undefined, part('m:lim'), true);
      case 'm:rad':
        return mathRoot(part('m:e'), part('m:deg'));
      case 'm:nary': {
        const sign = value('m:chr') ?? '∫';
        const stacked = (value('m:limLoc') ?? (INTEGRALS.test(sign) ? 'subSup' : 'undOvr')) === 'undOvr';
        return mathRow([withScripts(mathText(sign), part('m:sub'), part('m:sup'), stacked), part('m:e')]);
      }
      case 'm:d': {
        const separator = mathText(value('m:sepChr') ?? '|');
        const content = mathRow(each(element, 'm:e').flatMap((item, index) => (index > 0 ? [separator, item] : item)));
        return { type: 'fenced', open: value('m:begChr') ?? '(', close: value('m:endChr') ?? ')', content };
      }
      case 'm:func':
        return mathRow([read(child(element, 'm:fName'), true), part('m:e')]);
      case 'm:acc':
        return { type: 'accent', base: part('m:e'), mark: value('m:chr') ?? '\u0302' };
      case 'm:bar':
      case 'm:groupChr': {
        const mark = element.name === 'm:bar' ? '‾' : (value('m:chr') ?? '⏟');
        return { type: 'accent', base: part('m:e'), mark, ...(value('m:pos') !== 'top' && { below: true }) };
      }
      case 'm:m':
        return { type: 'matrix', rows: elements(element, 'm:mr').map((row) => each(row, 'm:e')) };
      case 'm:eqArr':
        return mathLines(each(element, 'm:e').map(withoutAlignmentMarks));
      default:
        return mathRow(elements(element).map((inner) => read(inner, upright)));
    }
  };
  return read(root);
}

/** In an array of equations, "&" says where the lines are aligned. */
function withoutAlignmentMarks(line: Formula): Formula {
  if (line.type === 'row') return mathRow(line.items.map(withoutAlignmentMarks));
  return line.type === 'text' ? { ...line, text: line.text.replaceAll('&', '') } : line;
}
