// The first pass over a page, which needs no other: from glyphs and rules to paragraphs, tables, figures and pictures.

import type { Glyph, Graphics, PageContent } from '../page-content.js';
import { byDirection } from './directions.js';
import { withDrawnCharacters } from './drawn-characters.js';
import { figureAreas, labelledPictures, labelsOf } from './figures.js';
import { around, holds, holdsCentre, type Rect, touches, turned } from './geometry.js';
import { commonest, stretches } from './grouping.js';
import { wholeLines } from './line-joins.js';
import { joinedLine, type Line, sharesBaseline } from './lines.js';
import { paragraphsOfLines } from './paragraphs.js';
import { findTables } from './tables/tables.js';
import { taggedUnits } from './tagged.js';
import type { TextUnit, Unit } from './units.js';
import { linesOfGlyphs } from './words.js';

export interface SegmentedPage {
  /** The direction of most of its text. Everything here is turned so that this runs from left to right. */
  angle: number;
  bounds: Rect;
  /** Those whose order is given, by tags or by painting. */
  ordered: Unit[];
  /** Those that still need a place. */
  loose: Unit[];
}

/** With `isRaw`, nothing is looked for but paragraphs, in the order of painting. */
export function segmentPage(content: PageContent, isRaw: boolean): SegmentedPage {
  const directions = byDirection(content.glyphs);
  const angle =
    commonest(
      directions,
      ([own]) => own,
      ([own, glyphs]) => (own % 90 === 0 ? glyphs.length : 0),
    ) ?? 0;
  const bounds = turned({ left: 0, top: 0, right: content.width, bottom: content.height }, angle);
  // What runs off the page is its ground, and no cell's.
  const inner = { left: 2, top: 2, right: content.width - 2, bottom: content.height - 2 };
  const shading = content.fills.filter((fill) => holds(inner, fill));
  const graphicsAt = (turn: number): Graphics => ({
    rules: content.rules.map((rule) => turned(rule, turn)),
    fills: shading.map((fill) => turned(fill, turn)),
    shapes: content.shapes.map((shape) => turned(shape, turn)),
  });
  const pictures = content.pictures
    .map((picture) => turned(picture, angle))
    .filter((picture) => touches(picture, bounds));
  const main = directions.get(angle) ?? [];
  const others = [...directions].flatMap(([turn, glyphs]) => {
    const units =
      turn === angle ? [] : paragraphsOfLines(wholeLines(linesOfGlyphs(glyphs), graphicsAt(turn)), { rules: [] });
    return units.map((unit) => ({ ...turned(unit, angle - turn), isTurned: true }));
  });

  const tagged = isRaw ? undefined : taggedUnits(content.tags, main, pictures);
  const ordered = isRaw ? paintedUnits(main) : (tagged?.units ?? []);
  const shown = new Set(ordered.map((unit) => unit.kind === 'picture' && unit.picture));
  const found = isRaw
    ? []
    : foundUnits(
        tagged?.untagged ?? main,
        tagged ? { rules: [], fills: [], shapes: [] } : graphicsAt(angle),
        pictures,
        bounds,
      );
  const loose = [
    ...found,
    ...pictures
      .filter(({ picture }) => !shown.has(picture))
      .map((picture) => ({ ...picture, kind: 'picture' as const })),
  ];
  return { angle, bounds, ordered, loose: withTurnedText(loose, others) };
}

function paintedUnits(glyphs: Glyph[]): TextUnit[] {
  const lines = stretches(linesOfGlyphs(glyphs), sharesBaseline).map(joinedLine);
  const follows = (line: Line, previous: Line) => line.baseline > previous.baseline;
  return stretches(lines, follows).flatMap((stack) =>
    paragraphsOfLines(stack, { rules: [] }).sort((a, b) => a.top - b.top),
  );
}

function foundUnits(glyphs: Glyph[], graphics: Graphics, pictures: Rect[], page: Rect): Unit[] {
  const parts = linesOfGlyphs(glyphs);
  const areas = [...labelledPictures(pictures, parts, page), ...figureAreas(graphics, parts, page)];
  const { tables, rest } = findTables(withDrawnCharacters(parts, graphics), graphics, areas);
  const bodySize =
    commonest(
      rest.filter(({ words }) => words.length >= 8),
      ({ size }) => size,
    ) ?? Number.POSITIVE_INFINITY;
  let lines = rest;
  const figures = areas.flatMap((area): Unit[] => {
    const labels = new Set(tables.some((table) => holdsCentre(table, area)) ? [] : labelsOf(area, lines, bodySize));
    lines = lines.filter((line) => !labels.has(line));
    const texts = paragraphsOfLines([...labels], graphics).map((unit) => ({ ...unit, role: 'figure-text' as const }));
    return texts.length > 0 ? [{ kind: 'figure', ...around(texts), texts }] : [];
  });
  return [...tables, ...figures, ...paragraphsOfLines(wholeLines(lines, graphics), graphics)];
}

/** Turned text in a table is a cell's, and beside a chart it is the title of an axis. */
function withTurnedText(units: Unit[], texts: TextUnit[]): Unit[] {
  const free = texts.filter((text) => {
    const owner = units.find((unit) =>
      unit.kind === 'figure' ? touches(unit, text, 20) : unit.kind === 'table' && holdsCentre(unit, text),
    );
    if (owner?.kind === 'figure') owner.texts.push({ ...text, role: 'figure-text' });
    const cell = owner?.kind === 'table' ? owner.cells.find(({ area }) => area && holdsCentre(area, text)) : undefined;
    cell?.lines.push(...text.lines);
    return owner?.kind !== 'figure' && !cell;
  });
  return [...units, ...free];
}
