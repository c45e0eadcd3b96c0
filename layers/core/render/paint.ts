// Painting straight into pixels, where nothing that a page holds can come between.
import { channelsOf } from '../model/colors.js';
import type { Box } from '../model/document.js';
import type { Pixels, Size } from '../model/pages.js';

/** What becomes of a sample under a colour's. */
const BLENDS = {
  cover: (_below: number, above: number) => above,
  /** As a marker pen does: the ink stays dark. */
  tint: (below: number, above: number) => (below * above) / 255,
  /** The ink takes the colour, and the paper stays white. */
  ink: (below: number, above: number) => 255 - ((255 - below) * (255 - above)) / 255,
};

/** Pixels that show a page of `size`. Boxes are in the units of that. */
export class Canvas {
  constructor(
    readonly pixels: Pixels,
    readonly size: Size,
  ) {}

  /** With every pixel that the box touches. */
  fill(box: Box, color: string, blend: keyof typeof BLENDS = 'cover'): void {
    const { data, width, channels } = this.pixels;
    const area = this.inPixels(box);
    const [samples, blended] = [[...channelsOf(color), 255].slice(0, blend === 'cover' ? channels : 3), BLENDS[blend]];
    for (let y = area.y; y < area.y + area.height; y++) {
      for (let x = area.x, at = (y * width + x) * channels; x < area.x + area.width; x++, at += channels)
        for (let channel = 0; channel < samples.length; channel++)
          data[at + channel] = blended(data[at + channel] as number, samples[channel] as number);
    }
  }

  /** `picture` has the size that `inPixels` gives for the box. */
  paste(box: Box, picture: Pixels): void {
    const { data, width, channels } = this.pixels;
    const area = this.inPixels(box);
    for (let y = 0; y < area.height; y++) {
      for (let x = 0; x < area.width; x++) {
        const from = (y * picture.width + x) * picture.channels;
        data.set(picture.data.subarray(from, from + 3), ((area.y + y) * width + area.x + x) * channels);
      }
    }
  }

  /** Cut off at the edges. */
  inPixels({ x, y, width, height }: Box): Box {
    const stretch = (start: number, length: number, side: 'width' | 'height') => {
      const [scale, most] = [this.pixels[side] / this.size[side], this.pixels[side]];
      const within = (place: number) => Math.max(0, Math.min(most, place));
      const first = within(Math.floor(start * scale));
      return [first, within(Math.ceil((start + length) * scale)) - first] as const;
    };
    const [[left, across], [top, down]] = [stretch(x, width, 'width'), stretch(y, height, 'height')];
    return { x: left, y: top, width: across, height: down };
  }
}
