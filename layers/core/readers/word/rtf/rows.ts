import { TWIPS_IN_A_POINT } from '../../../model/units.js';
import { shadingColor } from '../conventions.js';
import type { RowLayout } from '../nested-tables.js';
import type { Word } from './syntax.js';

/** Follows the words that define a row. A definition holds until the next, whichever group it is in. */
export class RowDefinition {
  layout: RowLayout = { edges: [0], cells: [], header: false };
  #cell: Record<string, number | undefined> = {};

  constructor(private readonly colors: (string | undefined)[]) {}

  read({ word, value = 1 }: Word): void {
    const { layout, colors } = this;
    if (word === 'trowd') this.layout = { edges: [0], cells: [], header: false };
    else if (word === 'trleft') layout.edges[0] = value / TWIPS_IN_A_POINT;
    else if (word === 'trhdr') layout.header = true;
    else if (word === 'tbllkhdrrows') layout.stylesFirstRow = true;
    else if (word.startsWith('cl')) this.#cell[word] = value;
    else if (word === 'cellx') {
      const { clmrg, clvmrg, clcbpat = -1, clcfpat = -1, clshdng = 0 } = this.#cell;
      const background = shadingColor(colors[clcfpat], clshdng / 10_000, colors[clcbpat]);
      layout.cells.push({ mergesLeft: Boolean(clmrg), mergesUp: Boolean(clvmrg), background });
      layout.edges.push(value / TWIPS_IN_A_POINT);
      this.#cell = {};
    }
  }
}
