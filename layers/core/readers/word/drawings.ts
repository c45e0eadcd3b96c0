import { child, descendants, textIn, type XmlElement } from '../../bytes/xml.js';
import { paragraph } from '../../model/building.js';
import type { Block, Picture } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import { contentOf } from './markup.js';

const EMU_IN_A_POINT = 12_700;

/** What a drawing refers to by a relationship's id, or holds as ordinary content. */
export interface DrawingParts {
  picture(id: string | undefined): Pick<Picture, 'load' | 'link'>;
  graphic(id: string | undefined): Block[];
  textBox(content: XmlElement): Block[];
}

/** The pictures and the text of a `w:drawing`, or of its older forms `w:pict` and `w:object`. */
export function readDrawing(drawing: XmlElement, parts: DrawingParts): { pictures: Picture[]; blocks: Block[] } {
  const pictures: Picture[] = [];
  const blocks: Block[] = [];
  const visit = (parent: XmlElement, outerDescription: string | undefined) => {
    const description = child(parent, 'wp:docPr')?.attributes.descr || parent.attributes.alt || outerDescription;
    for (const element of contentOf(parent)) {
      const { name, attributes } = element;
      if (name === 'pic:pic') pictures.push(drawingPicture(element, description, parts));
      else if (name === 'v:imagedata' && attributes['r:id'])
        pictures.push(withoutBlanks({ description, ...vmlSize(parent), ...parts.picture(attributes['r:id']) }));
      else if (name === 'a:blip')
        pictures.push(withoutBlanks({ description, ...parts.picture(attributes['r:embed'] ?? attributes['r:link']) }));
      else if (name === 'w:txbxContent') blocks.push(...parts.textBox(element));
      else if (name === 'c:chart') blocks.push(...parts.graphic(attributes['r:id']));
      else if (name === 'dgm:relIds') blocks.push(...parts.graphic(attributes['r:dm']));
      else if (name === 'v:textpath' && attributes.string) blocks.push(paragraph(attributes.string));
      else if (name === 'a:t') blocks.push(paragraph(textIn(element)));
      else visit(element, description);
    }
  };
  visit(drawing, undefined);
  return { pictures, blocks };
}

function drawingPicture(picture: XmlElement, description: string | undefined, parts: DrawingParts): Picture {
  const attributesOf = (name: string) => descendants(picture, name)[0]?.attributes ?? {};
  const extent = child(descendants(picture, 'a:xfrm')[0], 'a:ext')?.attributes;
  const points = (emu: string | undefined) => Math.round((100 * Number(emu)) / EMU_IN_A_POINT) / 100;
  const blip = attributesOf('a:blip');
  return withoutBlanks({
    description: description || attributesOf('pic:cNvPr').descr,
    width: points(extent?.cx),
    height: points(extent?.cy),
    ...parts.picture(blip['r:embed'] || blip['r:link']),
  });
}

function vmlSize({ attributes }: XmlElement): Pick<Picture, 'width' | 'height'> {
  const points = (pattern: RegExp) => Number(pattern.exec(attributes.style ?? '')?.[1]);
  return { width: points(/(?:^|;)\s*width:([\d.]+)pt/), height: points(/(?:^|;)\s*height:([\d.]+)pt/) };
}
