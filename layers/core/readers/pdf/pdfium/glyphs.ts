import { type Pdfium, withMemory } from '../../../bytes/pdfium.js';
import type { Face, Glyph, PageContent } from '../page-content.js';
import { characterOf, isBlank, UNKNOWN, withCharacter } from './characters.js';
import { Faces } from './faces.js';
import { boundsOf, markOf, OBJECT_TYPE, type PageObject, type Placing, placingWithin } from './objects.js';

/** In ems, of the last f of a ligature. */
const OVERHANG = 0.07;
/** PDFium puts these in the place of a hyphen that ends a line. */
const LINE_END_HYPHENS = new Set([0x02, 0xfffe]);
/** Text that is nearly level is a scan's, and belongs with the level text. */
const DEGREES_IN_A_STEP = 15;

interface Setting {
  face: Face;
  font: number;
  isType3: boolean;
  size: number;
  /** The size along the baseline. */
  em: number;
  angle: number;
  mark: number;
}

export function readGlyphs(
  engine: Pdfium,
  page: number,
  objects: PageObject[],
  place: Placing,
): Pick<PageContent, 'glyphs' | 'fonts'> {
  const { direct } = engine;
  const faces = new Faces(engine);
  const byHandle = new Map(objects.map((object) => [object.handle, object]));
  const glyphs: Glyph[] = [];
  const firstGlyphs = new Map<number, Glyph>();
  const textPage = direct.FPDFText_LoadPage(page);
  withMemory(engine, 32, (at) => {
    let [handle, afterSpace, lastWidth] = [0, false, 0];
    let setting: Setting | undefined;
    for (let index = 0, count = direct.FPDFText_CountChars(textPage); index < count; index++) {
      const code = direct.FPDFText_GetUnicode(textPage, index);
      const isHyphen = LINE_END_HYPHENS.has(code) && direct.FPDFText_IsHyphen(textPage, index) === 1;
      const isUnmapped = !isHyphen && direct.FPDFText_HasUnicodeMapError(textPage, index) === 1;
      const text = isHyphen ? '-' : characterOf(code);
      if (isBlank(code, text) && !(isUnmapped && hasInk(engine, textPage, index, at))) {
        // Spaces that PDFium has guessed at are left out: that is for the layout to judge.
        afterSpace ||= code !== 0x200b && code !== 0xfeff && direct.FPDFText_IsGenerated(textPage, index) !== 1;
        continue;
      }
      const own = direct.FPDFText_GetTextObject(textPage, index);
      const object = own === handle ? undefined : byHandle.get(own);
      if (object) [handle, setting] = [own, settingOf(engine, object, faces, at)];
      if (!setting) continue;

      direct.FPDFText_GetCharOrigin(textPage, index, at + 16, at + 24);
      direct.FPDFText_GetLooseCharBox(textPage, index, at);
      const glyph = placedGlyph(engine, at, place, text, setting, afterSpace);
      glyph.isUnmapped = isUnmapped || text === UNKNOWN;
      const last = glyphs.at(-1);
      const width = glyph.advance;
      // PDFium gives each character of a ligature, and each half of a surrogate pair, the whole glyph's place.
      const isSameGlyph = last && !object && last.x === glyph.x && last.y === glyph.y && lastWidth === width;
      if (isSameGlyph) last.text = withCharacter(last.text, text);
      else glyphs.push(glyph);
      if (object) firstGlyphs.set(own, glyph);
      // The box takes in what hangs over, which can be as wide as the space after it.
      if (isSameGlyph) last.advance = text === 'f' ? width - OVERHANG * glyph.size : width;
      else if (setting.angle % 90 !== 0) glyph.advance = faces.widthOf(setting.font, code) * setting.em || width;
      else if (text === 'f' || setting.face.italic) {
        const advance = faces.widthOf(setting.font, code) * setting.em;
        if (advance < width && advance > 0.5 * width) glyph.advance = advance;
      }
      afterSpace = false;
      lastWidth = width;
    }
  });
  direct.FPDFText_ClosePage(textPage);
  widenClusters(engine, objects, firstGlyphs);
  return { glyphs, fonts: faces.fonts };
}

/** Glyphs that have one `ActualText` are given the place of the first alone, which would leave a gap in the word. */
function widenClusters(engine: Pdfium, objects: PageObject[], firstGlyphs: Map<number, Glyph>): void {
  let glyph: Glyph | undefined;
  for (const object of objects.filter(({ type }) => type === OBJECT_TYPE.text)) {
    glyph = firstGlyphs.get(object.handle) ?? glyph;
    if (
      glyph?.angle !== 0 ||
      firstGlyphs.has(object.handle) ||
      engine.direct.FPDFPageObj_CountMarks(object.handle) <= 0
    )
      continue;
    const { left, top, right, bottom } = boundsOf(engine, object);
    const isNear = Math.abs(bottom - glyph.y) < glyph.size && Math.abs(right - glyph.x) < 2 * glyph.size;
    if (isNear && Math.min(right - left, bottom - top) > 0.5) glyph.advance = Math.max(glyph.advance, right - glyph.x);
  }
}

/** An unmapped glyph is given its number in the font, which may be that of a space. */
function hasInk(engine: Pdfium, textPage: number, index: number, at: number): boolean {
  engine.direct.FPDFText_GetCharBox(textPage, index, at, at + 8, at + 16, at + 24);
  const [left = 0, right = 0, bottom = 0, top = 0] = engine.pdfium.HEAPF64.subarray(at >> 3, (at >> 3) + 4);
  return Math.min(right - left, top - bottom) > 0.5;
}

function settingOf(engine: Pdfium, object: PageObject, faces: Faces, scratch: number): Setting {
  const place = placingWithin(engine, object);
  const [[x, y], [alongX, alongY], [upX, upY]] = [place(0, 0), place(1, 0), place(0, 1)];
  engine.direct.FPDFTextObj_GetFontSize(object.handle, scratch);
  const fontSize = engine.pdfium.HEAPF32[scratch >> 2] ?? 0;
  const [along, up] = [
    [alongX - x, alongY - y],
    [upX - x, upY - y],
  ] as const;
  // The height across the baseline, which a slant does not add to.
  const scale = Math.abs(along[0] * up[1] - along[1] * up[0]) / (Math.hypot(...along) || 1);
  const degrees = (Math.atan2(along[1], along[0]) * 180) / Math.PI + (fontSize < 0 ? 180 : 0);
  const angle = (Math.round(degrees / DEGREES_IN_A_STEP) * DEGREES_IN_A_STEP + 360) % 360;
  const [size, em] = [Math.abs(fontSize) * scale, Math.abs(fontSize) * Math.hypot(...along)];
  const { face, font, isType3 } = faces.of(object.handle);
  return { face, font, isType3, size, em, angle, mark: markOf(engine, object) };
}

/** From the box and the origin that lie at `at`. */
function placedGlyph(
  engine: Pdfium,
  at: number,
  place: Placing,
  text: string,
  setting: Setting,
  afterSpace: boolean,
): Glyph {
  const floats = engine.pdfium.HEAPF32;
  const doubles = engine.pdfium.HEAPF64;
  // By index, since taking a pair apart costs more here than all the rest.
  const origin = place(doubles[(at + 16) >> 3] as number, doubles[(at + 24) >> 3] as number);
  const first = place(floats[at >> 2] as number, floats[(at >> 2) + 1] as number);
  const second = place(floats[(at >> 2) + 2] as number, floats[(at >> 2) + 3] as number);
  const x = origin[0];
  const y = origin[1];
  const { face, angle, mark, isType3 } = setting;
  const height = angle % 180 === 0 ? Math.abs(second[1] - first[1]) : Math.abs(second[0] - first[0]);
  // A Type 3 font has a scale of its own, so its stated size can be far from what is seen.
  const size = Math.max(isType3 && height > 2.5 * setting.size ? height : setting.size, 0.5);
  let advance = 0.55 * size;
  if (angle % 180 === 0) advance = angle === 0 ? Math.max(first[0], second[0]) - x : x - Math.min(first[0], second[0]);
  else if (angle % 90 === 0)
    advance = angle === 90 ? Math.max(first[1], second[1]) - y : y - Math.min(first[1], second[1]);
  return {
    text,
    x,
    y,
    advance: Math.max(0, advance),
    size,
    angle,
    face,
    afterSpace,
    mark,
    link: undefined,
    isUnmapped: false,
  };
}
