import type { Source } from '../../bytes/source.js';
import { child, parseXml } from '../../bytes/xml.js';
import type { Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { fromMathml } from '../math/mathml.js';
import { formulaRun } from '../math/runs.js';
import { PREFIXES } from './namespaces.js';
import { OdfPackage } from './package.js';
import { odfProperties } from './properties.js';

export async function read(source: Source, { passwords }: Settings): Promise<Document> {
  const warnings = new Warnings();
  const pack = await OdfPackage.open(source, passwords, warnings);
  const run = formulaRun(
    fromMathml(await parseXml(pack.chunks('content.xml'), PREFIXES, warnings.keepingStartOf('content.xml'))),
  );
  const metadata = odfProperties(child(await pack.xml('meta.xml'), 'office:meta'));
  return {
    metadata,
    warnings,
    sections: [{ type: 'page', blocks: run.text ? [{ type: 'paragraph', runs: [run] }] : [] }],
  };
}
