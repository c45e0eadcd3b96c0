import type { Source } from '../../bytes/source.js';
import type { Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { readOdf } from './file.js';
import { marginsOf } from './margins.js';
import { Story } from './story.js';

export function read(source: Source, settings: Settings): Promise<Document> {
  return readOdf(source, settings, [], ({ odf, content, masters, masterStyles }) => {
    const { side } = odf;
    for (const master of masters.values()) {
      for (const type of ['header', 'footer'] as const) {
        for (const blocks of marginsOf(master, type, { ...odf, styles: masterStyles })) side.addMargin(type, blocks);
      }
    }
    side.pageSize = masterStyles.pageSize(masters.get('Standard') ?? [...masters.values()][0]);
    const body = new Story(odf);
    async function* steps() {
      for await (const element of content.takeWhile()) yield body.add(element);
    }
    return side.sections(body.flow, steps());
  });
}
