/** CSS's ratio. The model gives every length in points. */
export const POINTS_IN_A_PIXEL = 0.75;
