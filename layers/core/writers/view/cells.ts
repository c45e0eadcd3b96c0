// The rows of one piece of a sheet or a listing, as a part of the view.
import { hexColor } from '../../model/colors.js';
import type { Cell, Paragraph, Style } from '../../model/document.js';
import type { CellLook, ViewCell } from '../../model/view-format.js';
import { blocksHtml } from '../html/blocks.js';
import { cssText, onBackground, styleCss } from '../html/look.js';
import { WITH_OFFSETS } from './markup.js';

/** A text that has no format may still be a number. */
const NUMBER = /^[-+(]?[$€£]?\d[\d,]*(\.\d+)?[%)]?$/;
const NO_STYLE: Style = {};

export class Cells {
  readonly looks: CellLook[] = [];
  readonly #byStyle = new Map<Style, Map<string, number>>();
  readonly #byJson = new Map<string, number>();

  constructor(private readonly offset: number) {}

  cellOf(cell: Cell, traits: Pick<CellLook, 'wraps' | 'comment'>): ViewCell {
    const { column, start = 0, end = 0, blocks, background, rowSpan, columnSpan } = cell;
    const line = plainLineOf(cell);
    const { style = NO_STYLE, text = '' } = line?.runs[0] ?? {};
    const align = line?.align ?? (style === NO_STYLE && NUMBER.test(text) ? 'right' : undefined);
    const known = this.#byStyle.get(style) ?? new Map<string, number>();
    const key = `${align}${background}${rowSpan} ${columnSpan}${traits.wraps}${traits.comment}`;
    let look = known.get(key);
    if (look === undefined) {
      look = this.#indexOf({ css: cssOf(style, align, background), rowSpan, columnSpan, ...traits });
      this.#byStyle.set(style, known.set(key, look));
    }
    const from = start - this.offset;
    if (line || blocks.length === 0) return [column, from, end - start, look];
    return [column, from, end - start, look, blocksHtml(blocks, onBackground(WITH_OFFSETS, background))];
  }

  #indexOf(look: CellLook): number {
    const json = JSON.stringify(look);
    if (!this.#byJson.has(json)) this.#byJson.set(json, this.looks.push(look) - 1);
    return this.#byJson.get(json) as number;
  }
}

/** Nothing if it needs markup. */
function plainLineOf({ blocks }: Cell): Paragraph | undefined {
  const [line] = blocks;
  const run = blocks.length === 1 && line?.type === 'paragraph' && line.runs.length === 1 ? line.runs[0] : undefined;
  const isPlain =
    run &&
    !(
      run.link ??
      run.annotation ??
      run.revision ??
      run.picture ??
      run.formula ??
      run.style?.hidden ??
      run.style?.script
    );
  return isPlain ? (line as Paragraph) : undefined;
}

function cssOf(style: Style, align: string | undefined, background: string | undefined): string | undefined {
  const own = styleCss(style, onBackground(WITH_OFFSETS, background));
  return cssText({
    ...own,
    background: own.background ?? hexColor(background),
    'font-weight': style.bold && 'bold',
    'font-style': style.italic && 'italic',
    'text-decoration': [style.underline && 'underline', style.strike && 'line-through'].filter(Boolean).join(' '),
    'text-align': align,
  });
}
