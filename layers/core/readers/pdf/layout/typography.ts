import type { Face } from '../page-content.js';
import { commonest } from './grouping.js';
import type { Line } from './lines.js';
import type { SegmentedPage } from './segments.js';
import { isText } from './units.js';

export interface TypeStyle {
  size: number;
  face: Face;
}

const keys = new WeakMap<Face, Map<number, string>>();

export function styleKey({ size, face }: TypeStyle): string {
  const known = keys.get(face) ?? new Map<number, string>();
  if (!known.has(size))
    keys.set(face, known.set(size, `${Math.round(size * 2) / 2} ${face.font} ${face.bold} ${face.color}`));
  return known.get(size) as string;
}

export interface StyleUse {
  style: TypeStyle;
  characters: number;
  /** Of those, in paragraphs of several full lines. */
  inProse: number;
}

export function stylesOf({ ordered, loose }: SegmentedPage): Map<string, StyleUse> {
  const uses = new Map<string, StyleUse>();
  const count = ({ size, face, text }: Line, weight: number, isProse: boolean) => {
    const key = styleKey({ size, face });
    const use = uses.get(key) ?? { style: { size, face }, characters: 0, inProse: 0 };
    use.characters += text.length * weight;
    if (isProse) use.inProse += text.length;
    uses.set(key, use);
  };
  for (const unit of [...ordered, ...loose]) {
    const isProse =
      isText(unit) && unit.lines.length > 2 && unit.lines.reduce((sum, { text }) => sum + text.length, 0) > 150;
    if (isText(unit)) for (const line of unit.lines) count(line, 1, isProse);
    if (unit.kind === 'table') for (const { lines } of unit.cells) for (const line of lines) count(line, 0.3, false);
  }
  return uses;
}

/** How the pages around one set their ordinary text, which is what makes anything else stand out. */
export class Typography {
  readonly body: TypeStyle | undefined;
  readonly #prose = new Set<string>();

  constructor(pages: Map<string, StyleUse>[]) {
    const uses = pages.flatMap((page) => [...page]);
    const size = commonest(
      uses,
      ([, { style }]) => Math.round(style.size * 2) / 2,
      ([, { characters }]) => characters,
    );
    // Footnotes or references can outweigh the text that they belong to.
    const total = uses.reduce((sum, [, { characters }]) => sum + characters, 0);
    const larger = uses.filter(
      ([, { style, inProse }]) => inProse > 0.15 * total && style.size > (size ?? 0) + 0.25 && !style.face.bold,
    );
    const candidates =
      larger.length > 0 ? larger : uses.filter(([, { style }]) => Math.round(style.size * 2) / 2 === size);
    const key = commonest(
      candidates,
      ([own]) => own,
      ([, { characters }]) => characters,
    );
    this.body = uses.find(([own]) => own === key)?.[1].style;
    for (const [own, { inProse }] of uses) if (inProse > 0 || own === key) this.#prose.add(own);
  }

  get bodySize(): number {
    return this.body?.size ?? 10;
  }

  isUsedForProse(style: TypeStyle): boolean {
    return this.#prose.has(styleKey(style));
  }
}
