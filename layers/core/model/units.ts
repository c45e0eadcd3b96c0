// The model gives every length in points.

/** CSS's ratio. */
export const POINTS_IN_A_PIXEL = 0.75;
export const TWIPS_IN_A_POINT = 20;
/** English metric units, in which Office measures drawings. */
export const EMU_IN_A_POINT = 12_700;

const POINTS_IN = new Map(
  Object.entries({ pt: 1, pc: 12, pi: 12, in: 72, inch: 72, cm: 72 / 2.54, mm: 72 / 25.4, px: POINTS_IN_A_PIXEL }),
);

export function rounded(points: number): number {
  return Math.round(points * 100) / 100;
}

/** A length such as "2.5cm". A bare number counts in units of which `unitsInAPoint` make a point. */
export function pointsOf(length: string | undefined, unitsInAPoint = 1): number | undefined {
  const [, number, unit] = /^\s*(-?\d*\.?\d+)\s*([a-z]*)\s*$/.exec(length ?? '') ?? [];
  const factor = unit ? POINTS_IN.get(unit) : 1 / unitsInAPoint;
  return number === undefined || factor === undefined ? undefined : rounded(Number(number) * factor);
}
