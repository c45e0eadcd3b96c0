import { parseSavedXml } from '../../bytes/saved-xml.js';
import type { Source } from '../../bytes/source.js';
import { elements, lineAt, localName, numberOf, type XmlElement } from '../../bytes/xml.js';
import type { Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { cueDocument, secondsOf } from '../text/cues.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const { encoding, root } = await parseSavedXml(source, settings.encoding, new Map(), warnings);
  const rate = (name: string) => numberOf(root.attributes[`ttp:${name}`]);
  const units: Record<string, number> = {
    h: 3600,
    m: 60,
    s: 1,
    ms: 0.001,
    f: 1 / (rate('frameRate') || 30),
    t: 1 / (rate('tickRate') || 1),
  };
  const timeOf = (written = '') => {
    const [, count, unit = ''] = /^([\d.]+)(h|ms?|s|f|t)$/.exec(written) ?? [];
    // A fourth field counts frames.
    return count ? Number(count) * (units[unit] ?? 1) : secondsOf(written.split(':').slice(0, 3).join(':'));
  };
  const cues = named(root, 'p').map((cue) => ({
    start: timeOf(cue.attributes.begin),
    end: timeOf(cue.attributes.end),
    text: spoken(cue),
  }));
  const about = (name: string) => lineAt(named(root, name)[0]);
  const metadata = { title: about('title'), description: about('desc'), copyright: about('copyright') };
  return cueDocument(cues, { ...metadata, language: root.attributes['xml:lang'], encoding }, warnings);
}

function named(parent: XmlElement, name: string): XmlElement[] {
  return elements(parent).flatMap((element) => (localName(element) === name ? [element] : named(element, name)));
}

function spoken(node: XmlElement | string): string {
  if (typeof node === 'string') return node.replace(/[ \t\n]+/g, ' ');
  return localName(node) === 'br' ? '\n' : node.children.map(spoken).join('');
}
