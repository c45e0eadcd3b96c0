// Notes' rich text, as the HTML that says the same.
import { child, elements, escapeXml, textIn, type XmlElement } from '../../../bytes/xml.js';

export interface RichText {
  html: string;
  /** By their content ids. */
  pictures: { contentId: string; bytes: Buffer }[];
  hasNotesBitmaps: boolean;
}

// biome-ignore format: a table
const STYLE_TAGS = new Map(Object.entries({
  bold: 'b', italic: 'i', underline: 'u', strikethrough: 's', superscript: 'sup', subscript: 'sub',
}));
const NOT_TEXT =
  /^(font|pardef|code|tablecolumn|border|imageref|embeddedcontrol|compositedata|nonxmlchar|rawitemdata)$/;
const NUMBERED = /^(number|alpha|roman)/;

export function richText(bodies: XmlElement[]): RichText {
  const result: RichText = { html: '', pictures: [], hasNotesBitmaps: false };
  /** The kind of list for each paragraph format, which a paragraph with none keeps from the one before. */
  const lists = new Map<string | undefined, string | undefined>();
  let format: string | undefined;

  const inside = (element: XmlElement): string =>
    element.children
      // Line ends between elements are the exporter's, and the text's own are <break/>.
      .map((node) => (typeof node === 'string' ? escapeXml(node.replace(/[\r\n]/g, '')) : htmlOf(node)))
      .join('');
  const htmlOf = (element: XmlElement): string => {
    const { name, attributes } = element;
    if (name === 'pardef') lists.set(attributes.id, attributes.list);
    if (NOT_TEXT.test(name)) return '';
    switch (name) {
      case 'par': {
        format = attributes.def ?? format;
        const list = lists.get(format);
        if (!list || list === 'none') return `<p>${inside(element)}</p>`;
        return NUMBERED.test(list) ? `<ol><li>${inside(element)}</li></ol>` : `<ul><li>${inside(element)}</li></ul>`;
      }
      case 'run': {
        const styles = child(element, 'font')?.attributes.style?.split(/\s+/) ?? [];
        const tags = styles.flatMap((style) => STYLE_TAGS.get(style) ?? []);
        return tags.reduce((html, tag) => `<${tag}>${html}</${tag}>`, inside(element));
      }
      case 'break':
        return '<br>';
      case 'horizrule':
        return '<hr>';
      case 'urllink':
        return `<a href="${escapeXml(attributes.href ?? '')}">${inside(element)}</a>`;
      case 'sectiontitle':
        return `<p><b>${inside(element)}</b></p>`;
      case 'table':
        return `<table border="1">${inside(element)}</table>`;
      case 'tablerow':
        return `<tr>${inside(element)}</tr>`;
      case 'tablecell':
        return `<td rowspan="${Number(attributes.rowspan ?? 1)}" colspan="${Number(attributes.columnspan ?? 1)}">${inside(element)}</td>`;
      // What is inside is the file's icon.
      case 'attachmentref':
        return escapeXml(attributes.displayname ?? attributes.name ?? '');
      case 'picture': {
        const data = elements(element).find((inner) => /^(gif|jpeg|png)$/.test(inner.name));
        const caption = escapeXml(textIn(child(element, 'caption')));
        result.hasNotesBitmaps ||= child(element, 'notesbitmap') !== undefined;
        if (!data) return caption;
        const contentId = String(result.pictures.length);
        result.pictures.push({ contentId, bytes: Buffer.from(textIn(data), 'base64') });
        return `<img src="cid:${contentId}" alt="${escapeXml(attributes.alttext ?? '')}">${caption}`;
      }
      default:
        return inside(element);
    }
  };
  result.html = bodies
    .map(inside)
    .join('')
    .replace(/<\/([ou]l)>\s*<\1>/g, '');
  return result;
}
