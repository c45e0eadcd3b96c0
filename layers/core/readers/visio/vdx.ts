import { parseSavedXml } from '../../bytes/saved-xml.js';
import type { Source } from '../../bytes/source.js';
import { child, descendants, elements, lineAt, textIn, type XmlElement } from '../../bytes/xml.js';
import { paragraphsOf } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import { isoDate, splitKeywords, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { commentBlock } from '../flow/side-text.js';
import { type DrawingPage, drawingSections } from './pages.js';
import { pageSize, type Sheet, shapeBlocks } from './xml-shapes.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const { root } = await parseSavedXml(source, settings.encoding, new Map(), warnings);
  const masters = elements(child(root, 'Masters'), 'Master');
  const sheet: Sheet = {
    masters: new Map(masters.map((master) => [master.attributes.ID, master])),
    picture(data) {
      if (data.attributes.ForeignType !== 'Object') return { load: async () => Buffer.from(textIn(data), 'base64') };
      warnings.add('skipped-content', 'An embedded object is not read.');
      return undefined;
    },
  };
  const pageOf = (page: XmlElement): DrawingPage => {
    const remarks = descendants(child(page, 'PageSheet'), 'Annotation').map((note) =>
      commentBlock({}, paragraphsOf(lineAt(note, 'Comment'))),
    );
    return {
      name: page.attributes.Name ?? page.attributes.NameU,
      size: pageSize(page),
      blocks: [...shapeBlocks(page, sheet), ...remarks],
    };
  };
  const about = (name: string) => lineAt(root, 'DocumentProperties', name);
  const pages = elements(child(root, 'Pages'), 'Page').map(pageOf);
  return {
    metadata: withoutBlanks({
      title: about('Title'),
      subject: about('Subject'),
      author: about('Creator'),
      description: about('Desc'),
      keywords: splitKeywords(about('Keywords')),
      company: about('Company'),
      created: isoDate(about('TimeCreated')),
      modified: isoDate(about('TimeSaved')),
      custom: {},
    }),
    warnings,
    sections: drawingSections(
      pages,
      () => masters.map(pageOf),
      pages.every(({ blocks }) => blocks.length === 0),
    ),
  };
}
