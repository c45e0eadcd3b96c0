import { child, elements, textIn, type XmlElement } from '../../bytes/xml.js';

/** An Office Math element on one line, as one would type it: (a+b)/2, x^2. */
export function linearEquation(element: XmlElement | undefined): string {
  if (!element || element.name === 'w:del' || element.name.endsWith('Pr')) return '';
  if (element.name === 'm:t' || element.name === 'w:t') return textIn(element);
  const part = (name: string) => linearEquation(child(element, name));
  const grouped = (name: string, sign = '') => {
    const text = part(name);
    return text && sign + (/^(\p{L}|[\d.]+)$/u.test(text) ? text : `(${text})`);
  };
  const scripts = () => grouped('m:sub', '_') + grouped('m:sup', '^');
  const property = (name: string) => child(child(element, `${element.name}Pr`), name)?.attributes['m:val'];
  const each = (name: string, separator: string) => elements(element, name).map(linearEquation).join(separator);
  switch (element.name) {
    case 'm:f':
      return `${grouped('m:num')}/${grouped('m:den')}`;
    case 'm:sSub':
    case 'm:sSup':
    case 'm:sSubSup':
      return part('m:e') + scripts();
    case 'm:rad':
      return `${grouped('m:deg', '^')}√${grouped('m:e')}`;
    case 'm:nary':
      return `${property('m:chr') ?? '∫'}${scripts()} ${part('m:e')}`;
    case 'm:d':
      return `${property('m:begChr') ?? '('}${each('m:e', property('m:sepChr') ?? '|')}${property('m:endChr') ?? ')'}`;
    case 'm:func':
      return `${part('m:fName')} ${part('m:e')}`;
    case 'm:m':
      return each('m:mr', '; ');
    case 'm:mr':
    case 'm:eqArr':
      return each('m:e', ', ');
    default:
      return elements(element).map(linearEquation).join('');
  }
}
