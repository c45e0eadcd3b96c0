// Presentation MathML, in which OpenDocument stores equations.
import { elements, localName, textIn, type XmlElement } from '../../bytes/xml.js';
import { type Formula, mathRoot, mathRow, mathText, withScripts } from '../../model/formula.js';

const ACCENT_MARK = /^[\p{M}^ˆ~˜¯‾_˙¨→ˇ´`⏞⏟]$/u;

export function fromMathml(element: XmlElement | undefined): Formula {
  if (!element) return mathRow([]);
  const inner = elements(element);
  const part = (index: number) => fromMathml(inner[index]);
  const all = () => mathRow(inner.map(fromMathml));
  // OpenOffice 1 gives attributes a prefix.
  const attribute = (name: string) => element.attributes[name] ?? element.attributes[`math:${name}`];
  const text = () => textIn(element).trim();
  const name = localName(element);
  switch (name) {
    case 'mi':
    case 'mo':
      return mathText(text(), /\p{L}{2}/u.test(text()) && attribute('mathvariant') !== 'italic');
    case 'mn':
      return mathText(text());
    case 'mtext':
    case 'ms':
      return mathText(textIn(element), true);
    case 'mfrac':
      return {
        type: 'fraction',
        numerator: part(0),
        denominator: part(1),
        ...(Number.parseFloat(attribute('linethickness') ?? '') === 0 && { noBar: true }),
      };
    case 'msqrt':
      return mathRoot(all());
    case 'mroot':
      return mathRoot(part(0), part(1));
    case 'msub':
    case 'msubsup':
    case 'munderover':
      return withScripts(part(0), part(1), part(2), name === 'munderover');
    case 'msup':
      return withScripts(part(0), undefined, part(1));
    case 'munder':
    case 'mover': {
      const mark = textIn(inner[1]).trim();
      if (ACCENT_MARK.test(mark))
        return { type: 'accent', base: part(0), mark, ...(name === 'munder' && { below: true }) };
      return name === 'munder'
        ? withScripts(part(0), part(1), undefined, true)
        : withScripts(part(0), undefined, part(1), true);
    }
    case 'mmultiscripts': {
      const divider = inner.findIndex((one) => localName(one) === 'mprescripts');
      const before = divider < 0 ? [] : [withScripts(mathRow([]), part(divider + 1), part(divider + 2))];
      return mathRow([...before, divider === 1 ? part(0) : withScripts(part(0), part(1), part(2))]);
    }
    case 'mfenced': {
      const content = mathRow(inner.flatMap((one, index) => [mathText(index > 0 ? ',' : ''), fromMathml(one)]));
      return { type: 'fenced', open: attribute('open') ?? '(', close: attribute('close') ?? ')', content };
    }
    case 'mtable': {
      const rows = inner.map((row) => elements(row).map(fromMathml));
      return rows.flat().length > 1 ? { type: 'matrix', rows } : mathRow(rows.flat());
    }
    case 'semantics':
      return part(0);
    case 'mphantom':
      return mathRow([]);
    default:
      return inner.length > 2 && isFence(inner[0]) && isFence(inner.at(-1)) ? fenced(inner) : all();
  }
}

function isFence(element: XmlElement | undefined): boolean {
  return (element?.attributes.fence ?? element?.attributes['math:fence']) === 'true';
}

function fenced(parts: XmlElement[]): Formula {
  const content = mathRow(parts.slice(1, -1).map(fromMathml));
  return { type: 'fenced', open: textIn(parts[0]).trim(), close: textIn(parts.at(-1)).trim(), content };
}
