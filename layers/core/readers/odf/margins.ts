import { elements, type XmlElement } from '../../bytes/xml.js';
import type { Block } from '../../model/document.js';
import type { Odf } from './file.js';
import { Story } from './story.js';

/** The content of each header or footer that a master page shows. */
export function marginsOf(master: XmlElement | undefined, type: 'header' | 'footer', odf: Odf): Block[][] {
  return elements(master)
    .filter(
      ({ name, attributes }) =>
        new RegExp(`^(style|loext):${type}(-left|-first)?$`).test(name) && attributes['style:display'] !== 'false',
    )
    .map((margin) => Story.blocksOf(elements(margin), odf))
    .filter((blocks) => blocks.length > 0);
}
