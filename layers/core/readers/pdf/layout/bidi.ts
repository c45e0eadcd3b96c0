import { RIGHT_TO_LEFT } from './scripts.js';

const MIRRORED = new Map([...'()[]{}<>«»'].map((bracket, index, all) => [bracket, all[index ^ 1] as string]));

type Kind = 'left' | 'right' | 'number' | 'neutral';

function kindOf(text: string): Kind {
  if (RIGHT_TO_LEFT.test(text)) return 'right';
  return /\p{L}/u.test(text) ? 'left' : /\p{Nd}/u.test(text) ? 'number' : 'neutral';
}

/** A line's pieces in the order of reading, from the order in which they lie: Unicode's algorithm, run backwards. */
export function logicalOrder<Piece extends { text: string }>(pieces: Piece[], isRightToLeft: boolean): Piece[] {
  const kinds = pieces.map(({ text }) => kindOf(text));
  kinds.forEach((kind, index) => {
    const [before, after, text] = [kinds[index - 1], kinds[index + 1], pieces[index]?.text ?? ''];
    const isInNumber =
      (before === 'number' && after === 'number' && /[.,:/+-]/.test(text)) ||
      (before === 'number' && /[%°]/.test(text)) ||
      ((before === 'number' || after === 'number') && /[$€£₪#]/.test(text));
    if (kind === 'neutral' && isInNumber) kinds[index] = 'number';
  });
  const base: Kind = isRightToLeft ? 'right' : 'left';
  const nearest = (index: number, step: number, ignored: Kind[]): Kind => {
    let at = index + step;
    while (ignored.includes(kinds[at] as Kind)) at += step;
    return kinds[at] ?? base;
  };
  // A number after a Latin word is part of that phrase: "Windows 95".
  const sides = kinds.map((kind, index) =>
    kind === 'number' &&
    nearest(index, -1, ['neutral', 'number']) === 'left' &&
    (isRightToLeft || nearest(index, 1, ['neutral', 'number']) === 'left')
      ? 'left'
      : kind,
  );
  kinds.splice(0, kinds.length, ...sides);
  const levels = kinds.map((kind, index) => {
    const around =
      kind === 'neutral'
        ? [nearest(index, -1, ['neutral']), nearest(index, 1, ['neutral'])].map((one) =>
            one === 'number' ? 'right' : one,
          )
        : [];
    const resolved = kind !== 'neutral' ? kind : around[0] === around[1] ? around[0] : base;
    return resolved === 'right' ? 1 : resolved === 'number' || isRightToLeft ? 2 : 0;
  });

  const placed = pieces.map((piece, index) => ({ piece, level: levels[index] as number }));
  for (const least of [2, 1]) {
    for (let start = 0; start < placed.length; start++) {
      let end = start;
      while ((placed[end]?.level ?? 0) >= least) end++;
      placed.splice(start, end - start, ...placed.slice(start, end).reverse());
      start = end;
    }
  }
  return withBracketsPaired(placed.map(({ piece }) => piece));
}

/** Producers and engines differ on whether a bracket is stored as it is meant or as it looks. */
function withBracketsPaired<Piece extends { text: string }>(pieces: Piece[]): Piece[] {
  const isBlank = (piece: Piece | undefined) => !piece || /^[\s.,:;،]$/.test(piece.text);
  return pieces.map((piece, index) => {
    const mirrored = MIRRORED.get(piece.text);
    const [opens, before, after] = [
      '([{<«'.includes(piece.text),
      isBlank(pieces[index - 1]),
      isBlank(pieces[index + 1]),
    ];
    return mirrored && before !== after && opens !== before ? { ...piece, text: mirrored } : piece;
  });
}
