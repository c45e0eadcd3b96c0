import type { Source } from '../../bytes/source.js';
import { readText } from '../../bytes/text.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';

/** For a format that is parsed whole. */
export async function wholeText(source: Source, settings: Settings) {
  const warnings = new Warnings();
  const { encoding, text } = await readText(source, { chosen: settings.encoding }, warnings);
  // Control-Z ends a file from MS-DOS.
  return { encoding, warnings, text: text.replaceAll('\0', '').replace(/\x1a$/, '') };
}
