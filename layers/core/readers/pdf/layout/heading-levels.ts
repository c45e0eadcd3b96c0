import { isBold } from './lines.js';
import { firstLine, type TextUnit, textOfUnit } from './units.js';

/** Ranks the kinds of heading that a document has, as they are met: the larger and heavier, the higher. */
export class HeadingLevels {
  readonly #ranks = new Set<number>();

  note(unit: TextUnit): void {
    this.#ranks.add(rankOf(unit));
  }

  levelOf(unit: TextUnit): number {
    const rank = rankOf(unit);
    const byType = [...this.#ranks].filter((other) => other > rank).length + 1;
    const numbers = /^(?:\d{1,2}|[A-Z])(?:\.\d{1,2})+/.exec(textOfUnit(unit))?.[0].split('.').length ?? 1;
    return Math.min(6, Math.max(byType, numbers));
  }
}

function rankOf(unit: TextUnit): number {
  const line = firstLine(unit);
  return Math.round(line.size) + (isBold(line) ? 0.5 : 0);
}
