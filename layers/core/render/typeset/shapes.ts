// A slide, or any page whose blocks have their places.
import { WHITE } from '../../model/colors.js';
import type { Block, Box, Section } from '../../model/document.js';
import { LONGEST_SIDE_POINTS } from '../../model/pages.js';
import { nodesOf } from './blocks.js';
import { clamp, type Frame } from './frame.js';
import type { ShapeNode, TextShape } from './nodes.js';
import { pictureNode } from './runs.js';

/** Between a slide's shape and its text. */
const INSET = 3.6;
/** A box that hugs its text must have room for a font that runs wider. */
const SLACK = 1.06;
const NARROWEST_EMS = 3;
const MARGIN = 0.06;

export function shapesOf({ type, blocks }: Section, page: Frame): ShapeNode[] {
  const isAside = (block: Block) => type === 'slide' && (block.type === 'note' || block.type === 'comment');
  // A slide does not show its notes and comments, unless it would be blank without them.
  const shown = blocks.every(isAside) ? blocks : blocks.filter((block) => !isAside(block));
  const pictures: { shape: ShapeNode; color: string | undefined }[] = [];
  const texts = new Map<string, { box: Box | undefined; blocks: Block[] }>();
  for (const block of shown) {
    const box = block.box && block.box.width >= 1 && Object.values(block.box).every(isSane) ? block.box : undefined;
    if (box && block.type === 'image' && (block.picture.width ?? box.width) > box.width / 2) {
      const size = { width: box.width, height: Math.max(1, box.height) };
      const color = page.job.pictures.get(block.picture)?.color;
      for (const node of pictureNode(block.picture, { ...page, ...size }))
        pictures.push({ shape: { ...node, ...box, ...size }, color });
      continue;
    }
    // The blocks of one shape have the same box.
    const key = JSON.stringify(box ?? null);
    if (!texts.has(key)) texts.set(key, { box, blocks: [] });
    texts.get(key)?.blocks.push(block);
  }
  const textShapes = [...texts.values()].map(({ box, blocks: own }): TextShape => {
    const place = box ? textPlace(box, type === 'slide', page) : freePlace(page);
    const ground = pictures.findLast(({ shape, color }) => color && holdsCentre(shape, place))?.color ?? WHITE;
    const nodes = nodesOf(own, { ...page, width: place.width, height: place.room, ground });
    return { type: 'text', ...place, centred: box !== undefined && own[0]?.type === 'heading', nodes };
  });
  // The model has the order of reading, not that of painting.
  return [...pictures.map(({ shape }) => shape), ...textShapes];
}

const isSane = (length: number) => Math.abs(length) <= LONGEST_SIDE_POINTS;

type Place = Box & { room: number };

function freePlace({ width, height }: Frame): Place {
  const room = height * (1 - 2 * MARGIN);
  return { x: width * MARGIN, y: height * MARGIN, width: width * (1 - 2 * MARGIN), height: room, room };
}

/** Text is moved onto the page, and may overflow its shape by a line, as it does in its own program. */
function textPlace(box: Box, isSlide: boolean, page: Frame): Place {
  const [inset, em] = [isSlide ? INSET : 0, page.look.size];
  const width = clamp(
    isSlide ? box.width - 2 * inset : box.width * SLACK,
    Math.min(page.width, NARROWEST_EMS * em),
    page.width,
  );
  const height = clamp(box.height - inset, Math.min(page.height, 1.2 * em), page.height);
  const [x, y] = [clamp(box.x + inset, 0, page.width - width), clamp(box.y + inset, 0, page.height - height)];
  return { x, y, width, height, room: Math.min(page.height - y, height + em) };
}

function holdsCentre({ x, y, width, height }: Box, inner: Box): boolean {
  const [across, down] = [inner.x + inner.width / 2 - x, inner.y + inner.height / 2 - y];
  return across >= 0 && across <= width && down >= 0 && down <= height;
}
