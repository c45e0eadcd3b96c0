// SVG, EMF and WMF as SVG that names only our fonts, and links to nothing.
import { openSavedXml } from '../../bytes/saved-xml.js';
import { bytesSource } from '../../bytes/source.js';
import { identifyFormat } from '../../identify/identify.js';
import type { FormatId } from '../../identify/table.js';
import { asDamage, damaged, unsupported } from '../../model/errors.js';
import type { Size } from '../../model/pages.js';
import { POINTS_IN_A_PIXEL, pointsOf } from '../../model/units.js';
import { Warnings } from '../../model/warnings.js';
import { substituteFor } from '../font-substitutes.js';
import type { PictureSetup } from './pictures.js';

/** CSS's, for an image that has no size. */
const DEFAULT_SIZE = { width: 225, height: 112.5 };
/** A WMF with no header has only its own units, which may be tens of thousands. */
const LONGEST_METAFILE_PIXELS = 4096;
const LARGEST_PREVIEWED_BYTES = 10_000_000;
/** Each is drawn as pixels, which can take seconds. */
const MOST_FILTERS = 20;
const FILTER_USE = /\sfilter\s*=\s*(?:"[^"]*"|'[^']*')|(?<![\w-])filter\s*:\s*[\w-]+\([^;}<>=]*\)/g;
const METAFILE_MILLISECONDS = 30_000;

/** Nothing if the bytes are no drawing. The size is in points. */
export async function drawingAsSvg(
  bytes: Buffer,
  byMagic: FormatId | undefined,
  { isPreview, approximate }: PictureSetup,
): Promise<{ bytes: Buffer; size: Size } | undefined> {
  const format = byMagic === 'emf' || byMagic === 'wmf' ? byMagic : await identifyFormat(bytesSource(bytes));
  if (format !== 'svg' && format !== 'emf' && format !== 'wmf') return undefined;
  if (isPreview && bytes.length > LARGEST_PREVIEWED_BYTES) throw unsupported('It is too large for a thumbnail.');
  let svg = selfContained(await (format === 'svg' ? savedSvg(bytes) : replayed(bytes)));
  if ((svg.match(FILTER_USE)?.length ?? 0) > (isPreview ? 0 : MOST_FILTERS)) {
    approximate('A drawing has too many shadows, blurs or other filters, and is drawn without them.');
    svg = svg.replace(FILTER_USE, '');
  }
  return { bytes: Buffer.from(svg.toWellFormed()), size: sizeOf(/<(\w+:)?svg\b[^>]*>/.exec(svg)?.[0] ?? '') };
}

async function savedSvg(bytes: Buffer): Promise<string> {
  let svg = '';
  for await (const chunk of (await openSavedXml(bytesSource(bytes), undefined, new Warnings())).chunks) svg += chunk;
  // Inside a web page it needs no namespace, and people save it from there.
  return svg
    .replace(/^\s*<\?xml[^>]*>/, '')
    .replace(/<svg\b(?![^>]*\sxmlns\s*=)/, '<svg xmlns="http://www.w3.org/2000/svg"');
}

async function replayed(metafile: Buffer): Promise<string> {
  const { convertMetafileToSvg } = await import('emf-converter');
  const options = {
    idPrefix: 'm',
    // It would stop drawing without a word.
    maxRecords: Number.MAX_SAFE_INTEGER,
    maxWidth: LONGEST_METAFILE_PIXELS,
    maxHeight: LONGEST_METAFILE_PIXELS,
    timeoutMs: METAFILE_MILLISECONDS,
  };
  const svg = await convertMetafileToSvg(metafile, options).catch((error: unknown) => {
    throw asDamage(error, 'metafile');
  });
  if (!svg) throw damaged('The metafile is damaged.');
  return svg;
}

/** Typst could follow no link anyway, but would refuse the whole drawing for one. */
function selfContained(svg: string): string {
  const ours = (names: string) =>
    substituteFor(
      names.split(',').find((name) => /serif|mono/i.test(name) && !/calibri|cambria/i.test(names)) ?? names,
    );
  return svg.replace(/<style\b.*?<\/style>|<[^!?/][^>]*>/gs, (markup) =>
    markup
      .replace(/\s(?:[\w-]+:)?href\s*=\s*(?:"(?!#|data:)[^"]*"|'(?!#|data:)[^']*')/g, '')
      .replace(/(\sfont-family\s*=\s*)("[^"]*"|'[^']*')/g, (_, start, names) => `${start}"${ours(names)}"`)
      .replace(
        /(font-family\s*:)((?:&\w+;|'[^';<>=]*'|"[^";<>=]*"(?=\s*[,;}])|[^;}"'<>])*)/g,
        (_, start, names) => start + ours(names),
      ),
  );
}

function sizeOf(root: string): Size {
  const attribute = (name: string) => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(root)?.[1];
  const [, , boxWidth = 0, boxHeight = 0] = (attribute('viewBox') ?? '')
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  const ratio = boxWidth / boxHeight;
  const [across, down] = ['width', 'height'].map((side) => pointsOf(attribute(side), 1 / POINTS_IN_A_PIXEL));
  const width = across || (down ?? 0) * ratio || boxWidth * POINTS_IN_A_PIXEL;
  const height = down || width / ratio;
  return width > 0 && height > 0 && Number.isFinite(width * height) ? { width, height } : DEFAULT_SIZE;
}
