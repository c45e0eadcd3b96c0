import { floatsFrom, type Pdfium, textFrom, withMemory } from '../../../bytes/pdfium.js';
import { BLACK } from '../../../model/colors.js';
import { type Face, lookOfFontName, type PageFont } from '../page-content.js';
import { fillColorOf } from './objects.js';

const RENDER_MODE = { fill: 0, fillAndStroke: 2, invisible: 3, clip: 7 };
const FLAG = { italic: 0x40, forceBold: 0x40000 };
const BOLD_WEIGHT = 650;
/** Producers make up the stem widths that PDFium takes a weight from, so a name that gives one is believed instead. */
const NAMES_ITS_WEIGHT = /regular|regu|roman|book|light|medium|normal|thin|MT$|^CM|^Arial|^Times|^Calibri|^Cambria/i;

/** A page's fonts, and one object for each way in which it paints text. */
export class Faces {
  readonly #fonts = new Map<number, PageFont & Pick<Face, 'bold' | 'italic' | 'monospaced'>>();
  readonly #widths = new Map<number, number>();
  readonly #faces = new Map<string, Face>();

  constructor(private readonly engine: Pdfium) {}

  get fonts(): PageFont[] {
    return [...this.#fonts.values()].map(({ name, embedded, isType3 }) => ({ name, embedded, isType3 }));
  }

  of(textObject: number): { face: Face; font: number; isType3: boolean } {
    const { direct } = this.engine;
    const handle = direct.FPDFTextObj_GetFont(textObject);
    const font = this.#fonts.get(handle) ?? this.#describe(handle);
    this.#fonts.set(handle, font);
    const mode = direct.FPDFTextObj_GetTextRenderMode(textObject);
    const color = fillColorOf(this.engine, textObject);
    const key = `${font.name} ${mode} ${color}`;
    const face = this.#faces.get(key) ?? {
      font: font.name,
      bold: font.bold || mode === RENDER_MODE.fillAndStroke,
      italic: font.italic,
      monospaced: font.monospaced,
      color: color ?? BLACK,
      invisible: mode === RENDER_MODE.invisible || (mode === RENDER_MODE.fill && !color),
    };
    this.#faces.set(key, face);
    return { face, font: handle, isType3: font.isType3 };
  }

  /** In ems. */
  widthOf(font: number, character: number): number {
    const key = font * 2 ** 21 + character;
    const { engine } = this;
    const width =
      this.#widths.get(key) ??
      floatsFrom(engine, 1, (at) => engine.direct.FPDFFont_GetGlyphWidth(font, character, 1, at))?.[0] ??
      0;
    this.#widths.set(key, width);
    return width;
  }

  #describe(font: number) {
    const { engine } = this;
    // Six capitals and a plus mark a subset (ISO 32000, 9.6.4).
    const name = textFrom(engine, 'utf8', (...buffer) => engine.FPDFFont_GetBaseFontName(font, ...buffer)).replace(
      /^[A-Z]{6}\+/,
      '',
    );
    const embedded = engine.FPDFFont_GetIsEmbedded(font) === 1;
    // Its glyphs are in the file, but as drawings and not as a font program.
    const isType3 = withMemory(
      engine,
      4,
      (at) => engine.FPDFFont_GetFontData(font, 0, 0, at) && embedded && engine.pdfium.HEAP32[at >> 2] === 0,
    );
    const flags = Math.max(0, engine.FPDFFont_GetFlags(font));
    const { bold, italic, monospaced } = lookOfFontName(name);
    const isHeavy = (flags & FLAG.forceBold) !== 0 || engine.FPDFFont_GetWeight(font) >= BOLD_WEIGHT;
    return {
      name,
      embedded,
      isType3,
      bold: bold || (isHeavy && !NAMES_ITS_WEIGHT.test(name)),
      italic: italic || ((flags & FLAG.italic) !== 0 && !NAMES_ITS_WEIGHT.test(name)),
      monospaced,
    };
  }
}
