// A scan's ruled lines. Tesseract does not report them, and reads those beside a word as letters.
import type { Grays } from '../render/encode.js';
import type { Corners } from './tesseract.js';

/** In points. Shorter ones may be parts of letters. */
const [THICKEST, SHORTEST, SHORTEST_ALONE] = [2.5, 9, 36];
/** How much darker a rule is than the paper on both its sides. */
const LEAST_CONTRAST = 20;
/** Inside anything darker, such as a bar, it is JPEG's ringing. */
const DARKEST_PAPER = 140;

/** The rows or the columns of an image, as steps through its data. */
interface Direction {
  length: number;
  lines: number;
  along: number;
  aside: number;
}

/** With `x` along the direction, and `y` counting its lines. */
type Band = Corners;

const transposed = ({ x0, y0, x1, y1 }: Corners): Corners => ({ x0: y0, y0: x0, x1: y1, y1: x1 });

/** The image without its rules, and those in pixels. `scale` is in pixels to the point. */
export function takeRules(image: Grays, scale: number): { image: Grays; rules: Corners[] } {
  const { width, height } = image;
  const rows = { length: width, lines: height, along: 1, aside: width };
  const columns = { length: height, lines: width, along: width, aside: 1 };
  const reach = Math.ceil(THICKEST * scale);
  const bands = (direction: Direction) =>
    bandsIn(image.data, direction, reach, SHORTEST * scale).filter(({ y0, y1 }) => y1 - y0 <= 1.5 * reach);
  const isLong = ({ x0, x1 }: Band) => x1 - x0 >= SHORTEST_ALONE * scale;
  const across = bands(rows).filter(isLong);
  const meets = (x: number, y: number) =>
    across.some(
      ({ x0, y0, x1, y1 }) => x >= x0 - 2 * reach && x <= x1 + 2 * reach && y >= y0 - reach && y <= y1 + reach,
    );
  const down = bands(columns).filter((band) => isLong(band) || (meets(band.y0, band.x0) && meets(band.y0, band.x1)));

  const data = Uint8Array.from(image.data);
  for (const band of across) erase(data, rows, band);
  for (const band of down) erase(data, columns, band);
  return { image: { ...image, data }, rules: [...across, ...down.map(transposed)] };
}

/** Long stretches that are darker than what lies `reach` to each side, joined with those in the line before. */
function bandsIn(
  data: Uint8Array,
  { length, lines, along, aside }: Direction,
  reach: number,
  shortest: number,
): Band[] {
  const bands: Band[] = [];
  let open: Band[] = [];
  const add = (start: number, end: number, line: number) => {
    const band = open.find(({ x0, x1 }) => x0 < end && start < x1);
    if (band) Object.assign(band, { x0: Math.min(band.x0, start), x1: Math.max(band.x1, end), y1: line + 1 });
    else open.push(bands[bands.push({ x0: start, y0: line, x1: end, y1: line + 1 }) - 1] as Band);
  };
  for (let line = reach; line < lines - reach; line++) {
    let [start, end, paper, thin] = [-1, 0, 0, 0];
    for (let place = 0, at = line * aside; place <= length; place++, at += along) {
      const gray = place < length ? (data[at] as number) + LEAST_CONTRAST : 512;
      const sides = Math.min(data[at - reach * aside] as number, data[at + reach * aside] as number);
      if (gray <= sides && sides >= DARKEST_PAPER) {
        if (start < 0) [start, thin] = [place, 0];
        [end, paper, thin] = [place + 1, sides, thin + 1];
      } else if (start >= 0 && (gray > paper || place - end > 2 * reach)) {
        // Where another rule or a letter crosses it, it is dark but not thin.
        if (end - start >= shortest && thin >= 0.7 * (end - start)) add(start, end, line);
        start = -1;
      }
    }
    open = open.filter(({ y1 }) => y1 > line);
  }
  return bands;
}

/** Its blurred edges too. A stroke that crosses it stays. */
function erase(data: Uint8Array, { length, lines, along, aside }: Direction, { x0, y0, x1, y1 }: Band): void {
  const [before, after] = [Math.max(0, y0 - 2), Math.min(lines - 1, y1 + 1)];
  for (let place = Math.max(0, x0 - 1); place < Math.min(length, x1 + 1); place++) {
    const ground = Math.max(
      data[place * along + before * aside] as number,
      data[place * along + after * aside] as number,
    );
    for (let line = before + 1; line < after; line++) data[place * along + line * aside] = ground;
  }
}
