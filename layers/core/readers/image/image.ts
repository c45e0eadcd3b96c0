import { readAll, type Source } from '../../bytes/source.js';
import type { FormatId } from '../../identify/table.js';
import type { Document, Section } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { pixelSize } from '../../model/pages.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import { Warnings } from '../../model/warnings.js';
import { encodePng } from '../../render/encode.js';
import { openRaster, SHARP_FORMATS } from '../../render/rasters/raster.js';
import { rasterPages } from '../../render/rasters/raster-pages.js';
import type { HiddenWord } from '../../render/text-layer.js';
import { imageTags } from './tags.js';

/** Of the copy that Markdown and HTML show, where browsers cannot show the file. */
const LONGER_SIDE_OF_A_COPY = 2048;

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const bytes = await readAll(source);
  const warnings = new Warnings();
  const raster = await openRaster(bytes, format, settings.limits, warnings);
  const sizes = raster.pages.map(({ width, height }) => ({ width, height }));
  const tags = await imageTags(raster.tags, warnings);
  const metadata = withoutBlanks({ ...tags, ...sizes[0], pageCount: sizes.length > 1 ? sizes.length : undefined });
  const isShownByBrowsers = SHARP_FORMATS.includes(format) && format !== 'tiff';
  const sections = sizes.map((size, index): Section => {
    const ofCopy = pixelSize(size, Math.min(1, LONGER_SIDE_OF_A_COPY / Math.max(size.width, size.height)));
    const picture = withoutBlanks({
      description: index === 0 ? (metadata.description ?? metadata.title) : undefined,
      width: size.width * POINTS_IN_A_PIXEL,
      height: size.height * POINTS_IN_A_PIXEL,
      load: async () => (isShownByBrowsers ? bytes : encodePng(await raster.draw(index, ofCopy))),
    });
    return { type: 'image', size: { ...size, unit: 'px' }, blocks: [{ type: 'image', picture }] };
  });
  const recognized = new Map<number, HiddenWord[]>();
  const pages = rasterPages({ raster, bytes, format }, recognized, warnings);
  if (settings.ocr === 'off') return { metadata, warnings, sections, pages };
  const { withRecognizedText } = await import('./scanned.js');
  return { metadata, warnings, pages, sections: withRecognizedText(sections, pages, recognized, settings, warnings) };
}
