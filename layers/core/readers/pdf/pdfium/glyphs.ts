import { type Pdfium, withMemory } from '../../../bytes/pdfium.js';
import { RIGHT_TO_LEFT } from '../layout/scripts.js';
import type { Face, Glyph, PageContent } from '../page-content.js';
import { Faces } from './faces.js';
import { markOf, type PageObject, type Placing, placingWithin } from './objects.js';

/** Lam and alef, or a letter and its marks. */
const IN_LOGICAL_ORDER = /^\u0644[\u0622\u0623\u0625\u0627]$|^\p{L}\p{M}+$/u;
const SPACE = 0x20;
const UNKNOWN = '\ufffd';
/** In ems, of the last f of a ligature. */
const OVERHANG = 0.07;
/** PDFium puts these in the place of a hyphen that ends a line. */
const LINE_END_HYPHENS = new Set([0x02, 0xfffe]);
const LAST_CODE_POINT = 0x10ffff;
const BLANK = /^[\s\u200b\ufeff]$/;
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
      const [last, width] = [glyphs.at(-1), glyph.advance];
      // PDFium gives each character of a ligature, and each half of a surrogate pair, the whole glyph's place.
      const isSameGlyph = last && !object && last.x === glyph.x && last.y === glyph.y && lastWidth === width;
      if (isSameGlyph) last.text = withCharacter(last.text, text);
      else glyphs.push(glyph);
      // The box takes in what hangs over, which can be as wide as the space after it.
      if (isSameGlyph) last.advance = text === 'f' ? width - OVERHANG * glyph.size : width;
      else if (setting.angle % 90 !== 0) glyph.advance = faces.widthOf(setting.font, code) * setting.em || width;
      else if (text === 'f' || setting.face.italic) {
        const advance = faces.widthOf(setting.font, code) * setting.em;
        if (advance < width && advance > 0.5 * width) glyph.advance = advance;
      }
      [afterSpace, lastWidth] = [false, width];
    }
  });
  direct.FPDFText_ClosePage(textPage);
  return { glyphs, fonts: faces.fonts };
}

/** Adds the next character that one glyph stands for. */
function withCharacter(text: string, character: string): string {
  const whole = text + character;
  // Word maps each of its mathematical letters to two.
  if (!RIGHT_TO_LEFT.test(character)) return whole.replace(/^([\u{1d400}-\u{1d7ff}])\1$/u, '$1');
  // PDFium reverses right-to-left text letter by letter, also inside a ligature, but not those that it takes apart itself.
  return IN_LOGICAL_ORDER.test(whole) ? whole : character + text;
}

function characterOf(code: number): string {
  return code > SPACE && code <= LAST_CODE_POINT ? String.fromCodePoint(code) : UNKNOWN;
}

function isBlank(code: number, text: string): boolean {
  return code === SPACE || code === 0x09 || code === 0x0a || code === 0x0d || (code > 0x7f && BLANK.test(text));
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
  const { HEAPF32: floats, HEAPF64: doubles } = engine.pdfium;
  const [x, y] = place(doubles[(at + 16) >> 3] as number, doubles[(at + 24) >> 3] as number);
  const [x1, y1] = place(floats[at >> 2] as number, floats[(at >> 2) + 1] as number);
  const [x2, y2] = place(floats[(at >> 2) + 2] as number, floats[(at >> 2) + 3] as number);
  const { face, angle, mark, isType3 } = setting;
  const height = angle % 180 === 0 ? Math.abs(y2 - y1) : Math.abs(x2 - x1);
  // A Type 3 font has a scale of its own, so its stated size can be far from what is seen.
  const size = Math.max(isType3 && height > 2.5 * setting.size ? height : setting.size, 0.5);
  let advance = 0.55 * size;
  if (angle % 180 === 0) advance = angle === 0 ? Math.max(x1, x2) - x : x - Math.min(x1, x2);
  else if (angle % 90 === 0) advance = angle === 90 ? Math.max(y1, y2) - y : y - Math.min(y1, y2);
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
