import type { Grays } from './encode.js';

/** Above the middle, so that thin strokes and grey text stay. */
const DARKEST_WHITE = 176;

/** Changes `grays`. Dithering passes each pixel's error on to its neighbours, in Floyd and Steinberg's shares. */
export function toBlackAndWhite({ data, width, height }: Grays, dither: boolean): void {
  if (!dither) {
    for (let at = 0; at < data.length; at++) data[at] = (data[at] as number) < DARKEST_WHITE ? 0 : 255;
    return;
  }
  let above = new Float32Array(width + 2);
  for (let y = 0; y < height; y++) {
    const errors = new Float32Array(width + 2);
    for (let x = 0; x < width; x++) {
      const fromAbove = (above[x] as number) + 5 * (above[x + 1] as number) + 3 * (above[x + 2] as number);
      const wanted = (data[y * width + x] as number) + (7 * (errors[x] as number) + fromAbove) / 16;
      const given = wanted < 128 ? 0 : 255;
      data[y * width + x] = given;
      errors[x + 1] = wanted - given;
    }
    above = errors;
  }
}
