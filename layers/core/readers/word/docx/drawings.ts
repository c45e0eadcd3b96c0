import { child, descendants, textIn, type XmlElement } from '../../../bytes/xml.js';
import { paragraph } from '../../../model/building.js';
import type { Block, Picture, Run } from '../../../model/document.js';
import { withoutBlanks } from '../../../model/metadata.js';
import { EMU_IN_A_POINT, pointsOf } from '../../../model/units.js';
import { formulaRun } from '../../math/runs.js';
import { warnOfShapeLook } from '../../office/drawing/fidelity.js';
import type { OfficePart } from '../../office/office-file.js';
import { contentOf } from './markup.js';

/** What a `w:drawing`, or its older forms `w:pict` and `w:object`, puts in the line and after the paragraph. */
export function readDrawing(
  drawing: XmlElement,
  part: OfficePart,
  textBox: (content: XmlElement) => Block[],
): { runs: Run[]; blocks: Block[] } {
  const pictures: Picture[] = [];
  const blocks: Block[][] = [];
  const visit = (parent: XmlElement, outerDescription: string | undefined) => {
    const { descr, title } = child(parent, 'wp:docPr')?.attributes ?? {};
    const description = descr || title || parent.attributes.alt || outerDescription;
    for (const element of contentOf(parent)) {
      const { name, attributes } = element;
      warnOfShapeLook(element, part.file.warnings);
      const vmlId = name === 'v:imagedata' && (attributes['r:id'] ?? attributes['r:href']);
      if (name === 'pic:pic') pictures.push(drawingPicture(element, description, part));
      else if (vmlId) pictures.push(withoutBlanks({ description, ...vmlSize(parent), ...part.picture(vmlId) }));
      else if (name === 'a:blip')
        pictures.push(withoutBlanks({ description, ...part.picture(attributes['r:embed'] ?? attributes['r:link']) }));
      else if (name === 'w:txbxContent') blocks.push(textBox(element));
      else if (name === 'c:chart' || name === 'cx:chart') blocks.push(part.graphic(attributes['r:id']));
      else if (name === 'dgm:relIds') blocks.push(part.graphic(attributes['r:dm']));
      else if (name === 'v:textpath' && attributes.string) blocks.push([paragraph(attributes.string)]);
      else if (name === 'a:t') blocks.push([paragraph(textIn(element))]);
      else visit(element, description);
    }
  };
  visit(drawing, undefined);
  const object = child(drawing, 'o:OLEObject') ?? child(drawing, 'w:objectEmbed');
  const formula = object && part.object(object.attributes['r:id'], pictures[0]);
  return {
    runs: formula ? [formulaRun(formula)] : pictures.map((picture) => ({ text: '', picture })),
    blocks: blocks.flat(),
  };
}

function drawingPicture(picture: XmlElement, description: string | undefined, part: OfficePart): Picture {
  const attributesOf = (name: string) => descendants(picture, name)[0]?.attributes ?? {};
  const extent = child(descendants(picture, 'a:xfrm')[0], 'a:ext')?.attributes;
  const blip = attributesOf('a:blip');
  return withoutBlanks({
    description: description || attributesOf('pic:cNvPr').descr,
    width: pointsOf(extent?.cx, EMU_IN_A_POINT),
    height: pointsOf(extent?.cy, EMU_IN_A_POINT),
    ...part.picture(blip['r:embed'] || blip['r:link']),
  });
}

function vmlSize({ attributes }: XmlElement): Pick<Picture, 'width' | 'height'> {
  const points = (pattern: RegExp) => pointsOf(pattern.exec(attributes.style ?? '')?.[1]);
  return { width: points(/(?:^|;)\s*width:([\d.]+[a-z]+)/), height: points(/(?:^|;)\s*height:([\d.]+[a-z]+)/) };
}
