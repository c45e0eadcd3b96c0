// Tesseract in WebAssembly. The core is used without tesseract.js, which adds a thread and fetches what it lacks.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import { languageFile } from '../bytes/ocr-languages.js';
import { crashed } from '../model/errors.js';
import type { Grays } from '../render/encode.js';

/** In pixels. For a baseline, its two ends in the order of writing. */
export interface Corners {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

export interface RecognizedWord {
  text: string;
  bbox: Corners;
  /** From 0 to 100. */
  confidence: number;
}

export interface RecognizedLine {
  baseline: Corners;
  rowAttributes: { rowHeight: number };
  /** In the order of reading. */
  words: RecognizedWord[];
}

interface Api {
  Init(folder: null, languages: string, engine: number): number;
  SetVariable(name: string, value: string): void;
  SetImageFile(orientation: number, radians: number): number;
  Recognize(monitor: null): number;
  GetJSONText(): string;
  Clear(): void;
}

interface Core {
  FS: { writeFile(path: string, bytes: Uint8Array): void; unlink(path: string): void };
  TessBaseAPI: new () => Api;
}

const NEURAL_ENGINE = 1;

/** Sauvola's local thresholds find what lies in a shadow or on shading, and Otsu's single one what is light on dark. */
const SEGMENTATION = {
  page: { tessedit_pageseg_mode: '3', thresholding_method: '2' },
  scattered: { tessedit_pageseg_mode: '11', thresholding_method: '0' },
  line: { tessedit_pageseg_mode: '7', thresholding_method: '0' },
};

export class Tesseract {
  static #last: { languages: string; engine: Promise<Tesseract> } | undefined;

  private constructor(
    private readonly core: Core,
    private readonly api: Api,
  ) {}

  /** Stays loaded until other languages are asked for. */
  static for(languages: string[]): Promise<Tesseract> {
    if (Tesseract.#last?.languages !== languages.join('+'))
      Tesseract.#last = { languages: languages.join('+'), engine: Tesseract.#load(languages) };
    return Tesseract.#last.engine;
  }

  static async #load(languages: string[]): Promise<Tesseract> {
    const start = createRequire(import.meta.url)('tesseract.js-core/tesseract-core-simd-lstm.js');
    const core: Core = await start({ print() {}, printErr() {} });
    for (const language of languages)
      core.FS.writeFile(`${language}.traineddata`, gunzipSync(await readFile(languageFile(language))));
    const api = new core.TessBaseAPI();
    if (api.Init(null, languages.join('+'), NEURAL_ENGINE) !== 0)
      throw crashed('the data of an OCR language is damaged');
    for (const language of languages) core.FS.unlink(`${language}.traineddata`);
    return new Tesseract(core, api);
  }

  read(image: Grays, segmentation: keyof typeof SEGMENTATION): RecognizedLine[] {
    const { core, api } = this;
    core.FS.writeFile('/input', Buffer.concat([Buffer.from(`P5 ${image.width} ${image.height} 255\n`), image.data]));
    try {
      for (const variable of Object.entries(SEGMENTATION[segmentation])) api.SetVariable(...variable);
      if (api.SetImageFile(1, 0) !== 0 || api.Recognize(null) !== 0) return [];
      const { blocks = [] }: { blocks?: { paragraphs?: { lines: RecognizedLine[] }[] }[] } = JSON.parse(
        api.GetJSONText() || '{}',
      );
      return blocks
        .flatMap(({ paragraphs = [] }) => paragraphs.flatMap(({ lines }) => lines))
        .map((line) => ({ ...line, words: line.words.filter(({ text }) => text.trim()) }))
        .filter(({ words }) => words.length > 0);
    } finally {
      api.Clear();
      core.FS.unlink('/input');
    }
  }
}
