import { type Line, lineOf } from './lines.js';

/** Puts each dropped capital into its word. `initials` has the lines that one has pushed in. */
export function withoutInitials(lines: Line[]): { ordinary: Line[]; initials: Set<Line> } {
  const initials = new Set<Line>();
  const replaced = new Map<Line, Line | undefined>();
  for (const capital of lines.filter(({ text }) => /^["“‘]?\p{Lu}$/u.test(text))) {
    const beside = lines
      .filter(
        ({ left, size, baseline }) =>
          capital.size > 1.9 * size &&
          Math.abs(left - capital.right) < 1.5 * size &&
          baseline > capital.top &&
          baseline < capital.bottom + 0.3 * size,
      )
      .sort((a, b) => a.baseline - b.baseline);
    const [first, ...others] = beside;
    const [word, ...words] = first?.words ?? [];
    if (!first || !word) continue;
    const glyphs = (capital.words[0]?.glyphs ?? []).map((glyph) => ({
      ...glyph,
      y: first.baseline,
      size: first.size,
      face: word.glyphs[0]?.face ?? glyph.face,
    }));
    const whole = { ...word, left: capital.left, text: capital.text + word.text, glyphs: [...glyphs, ...word.glyphs] };
    replaced.set(capital, undefined).set(first, lineOf([whole, ...words], first.first, first.last));
    for (const line of others) initials.add(line);
  }
  return {
    ordinary:
      replaced.size === 0 ? lines : lines.flatMap((line) => (replaced.has(line) ? (replaced.get(line) ?? []) : line)),
    initials,
  };
}
