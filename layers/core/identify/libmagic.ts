// The second opinion on a binary file that no row of the table matches.
import { WASMagic } from 'wasmagic';
import { findFormat, isFormatId, knownFormat } from './formats.js';
import type { FormatId } from './table.js';

/** The file is known not to be text. */
const NO_VERDICT = /^(text|inode|message)\/|\/(octet-stream|json)$/;

/** Their signatures are so short that random bytes have them. */
const CHANCE_MATCHES = new Set(
  `adobe-aco amiga-font apple-rsr aria atari-degas award-bioslogo coff-executable commodore-basic commodore-exec crypt-nc dbase-index dbt
   dc42-floppy-image font-sfn geoswath-rdf hx-aac-adts ibm-rom lanalyzer mp4a-latm mpeg4-generic ms-dat object pnf simh-tape-data
   stargallery-thm syx tex-tfm tplink-bin ulead-imaginfo`.split(/\s+/),
);

let engine: Promise<WASMagic> | undefined;

export async function formatByLibmagic(head: Buffer): Promise<FormatId | undefined> {
  engine ??= WASMagic.create();
  const mediaType = (await engine).detect(head)?.toLowerCase() ?? '';
  const id = `libmagic:${mediaType}`;
  if (NO_VERDICT.test(mediaType) || CHANCE_MATCHES.has(mediaType.replace(/^.*\/(x-)?/, '')) || !isFormatId(id))
    return undefined;
  const row = findFormat((_, format) => format.mediaType === mediaType);
  if (!row) return id;
  // The table's own signs have said no. Only pictures and recordings have more variants than those cover.
  return ['image', 'audio', 'video'].includes(knownFormat(row).family) ? row : undefined;
}
