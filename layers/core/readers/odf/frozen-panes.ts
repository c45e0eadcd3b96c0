import { descendants, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import type { Frozen } from '../../model/document.js';
import { frozenAt } from '../sheet/sheet.js';

const FROZEN_MODE = '2';

/** By the names of the sheets. The standard leaves these settings to the program, and they are LibreOffice's. */
export function frozenPanes(settings: XmlElement | undefined): Map<string | undefined, Frozen | undefined> {
  const nameOf = ({ attributes }: XmlElement) => attributes['config:name'];
  const tables = descendants(settings, 'config:config-item-map-named').find((map) => nameOf(map) === 'Tables');
  return new Map(
    elements(tables).map((table) => {
      const items = new Map(elements(table).map((item) => [nameOf(item), textIn(item)]));
      const count = (axis: string) =>
        items.get(`${axis}SplitMode`) === FROZEN_MODE ? items.get(`${axis}SplitPosition`) : 0;
      return [nameOf(table), frozenAt(count('Vertical'), count('Horizontal'))];
    }),
  );
}
