// How a slide is put together, whichever format it comes from.
import type { Block, Box, Comment, Section } from '../../model/document.js';
import { runsIn, textOf } from '../../model/tree.js';
import { rounded } from '../../model/units.js';

export type ShapeRole = 'title' | 'header' | 'footer' | 'slide-number';

export interface Shape {
  blocks: Block[];
  box?: Box | undefined;
  role?: ShapeRole | undefined;
}

/** From a group's own coordinates to the slide's. */
export type Placing = (box: Box) => Box;

/** `frame` is where the group lies, and `space` the part of its own coordinates that it shows there. */
export function groupPlacing(frame: Box | undefined, space: Box | undefined, outer: Placing): Placing {
  if (!frame || !space) return outer;
  const [across, down] = [space.width ? frame.width / space.width : 1, space.height ? frame.height / space.height : 1];
  return ({ x, y, width, height }) =>
    outer({
      x: frame.x + (x - space.x) * across,
      y: frame.y + (y - space.y) * down,
      width: width * across,
      height: height * down,
    });
}

/** Of a master's shapes, only those with text are content. Its pictures would come again on every slide. */
export function withText(shapes: Shape[]): Shape[] {
  return shapes
    .map((shape) => ({ ...shape, blocks: shape.blocks.filter(({ type }) => type !== 'image') }))
    .filter(({ blocks }) => blocks.length > 0);
}

export interface Slide {
  /** Counted from 1, in show order. */
  number: number;
  hidden?: boolean | undefined;
  size?: { width: number; height: number } | undefined;
  /** The slide's own, from the back, and then those that it shows from its master. */
  shapes: Shape[];
  /** The shapes of its notes page. */
  notes: Shape[];
  comments: Comment[];
}

/** Title first. Each block has the box of its shape. */
export function slideSection({ number, hidden, size, shapes, notes, comments }: Slide): Section {
  const placed = ({ blocks, box, role }: Shape): Block[] => {
    const type = role === 'slide-number' ? 'footer' : role;
    const own: Block[] = type === 'header' || type === 'footer' ? [{ type, blocks }] : blocks;
    const position = box && {
      box: { x: rounded(box.x), y: rounded(box.y), width: rounded(box.width), height: rounded(box.height) },
    };
    return own.map((block) => ({ ...block, page: number, ...position }));
  };
  const withRole = (...roles: (ShapeRole | undefined)[]) =>
    shapes.filter(({ role }) => roles.includes(role)).flatMap(placed);
  const titles = withRole('title');
  const spoken = notes
    .filter(({ role }) => role !== 'slide-number')
    .flatMap(({ blocks, role }) => (role ? placed({ blocks, role }) : blocks));
  const note: Block[] =
    spoken.length > 0 ? [{ type: 'note', kind: 'speaker', id: `slide-${number}`, blocks: spoken }] : [];
  const name = titles
    .map((title) => textOf(runsIn([title])))
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim();
  return {
    type: 'slide',
    ...(name && { name }),
    ...(hidden && { hidden }),
    ...(size && size.width > 0 && size.height > 0 && { size: { ...size, unit: 'pt' } }),
    blocks: [
      titles,
      withRole('header'),
      withRole(undefined),
      withRole('footer', 'slide-number'),
      note,
      comments,
    ].flat(),
  };
}
