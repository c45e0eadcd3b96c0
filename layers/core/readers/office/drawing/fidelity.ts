import { child, type XmlElement } from '../../../bytes/xml.js';
import { warnOf } from '../../../model/fidelity.js';
import type { Warnings } from '../../../model/warnings.js';

/** For any element of a shape: its properties, those of its text's body, or VML's WordArt. */
export function warnOfShapeLook(element: XmlElement | undefined, warnings: Warnings): void {
  const { name = '', attributes = {} } = element ?? {};
  if (name.endsWith(':spPr') && (child(element, 'a:gradFill') ?? child(element, 'a:pattFill')))
    warnOf(warnings, 'shading-simplified');
  if (name === 'v:textpath' && attributes.string) warnOf(warnings, 'text-effects');
  if (!name.endsWith(':bodyPr')) return;
  const { prst: warp = 'textNoShape' } = child(element, 'a:prstTxWarp')?.attributes ?? {};
  if (warp !== 'textNoShape') warnOf(warnings, 'text-effects');
  if ((attributes.vert ?? 'horz') !== 'horz') warnOf(warnings, 'vertical-text');
}
