// What the viewer must know of the whole document before it has loaded it: its outline, and where its links lead.
import { type Block, type List, UNANNOTATED_START } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import { runsIn, visitBlocks } from '../../model/tree.js';
import type { ViewUpdate } from '../../model/view-format.js';
import { anchorId, safeLink } from '../links.js';

const [MOST_HEADINGS, LONGEST_TITLE] = [5000, 200];

export class Landmarks {
  #headings = 0;
  #shift = 0;

  /** Anchors name their page only if the sections are the view's pages. */
  constructor(
    private readonly hasPages: boolean,
    private readonly isAnnotated: boolean,
    private readonly tellsShifts: boolean,
  ) {}

  add(piece: PlacedSection, news: ViewUpdate): void {
    const isCells = (block: Block) => block.type === 'table' && (piece.type === 'sheet' || piece.type === 'listing');
    const titleOf = ({ start = 0, end = 0 }: Block) =>
      piece.text
        .slice(start - piece.offset, end - piece.offset)
        .replace(/\s+/g, ' ')
        .trim()
        .slice(0, LONGEST_TITLE)
        .toWellFormed();
    const addAnchor = (id: string, offset = piece.offset) =>
      news.anchors.push(this.hasPages ? [id, offset, piece.index] : [id, offset]);
    const addContents = ({ items }: List, level: number) => {
      for (const block of items.flatMap((item) => item.blocks)) {
        const target = safeLink(runsIn([block])[0]?.link)?.slice(1) ?? '';
        if (block.type === 'list') addContents(block, level + 1);
        else news.outline.push({ level, title: titleOf(block), target, isBookmark: true });
      }
    };
    for (const block of piece.blocks) if (block.type === 'list' && block.role === 'contents') addContents(block, 1);
    visitBlocks(this.isAnnotated ? piece.blocks : piece.blocks.filter((block) => !isCells(block)), (block) => {
      for (const name of block.anchors ?? []) addAnchor(anchorId(name), block.start);
      if (block.type === 'note') addAnchor(`note-${block.id}`, block.start);
      for (const { bookmarks = [], start } of [block, ...('runs' in block && this.isAnnotated ? block.runs : [])])
        for (const name of bookmarks) addAnchor(anchorId(name), start);
      const title = block.type === 'heading' && piece.type !== 'sheet' && titleOf(block);
      if (title && this.#headings++ < MOST_HEADINGS)
        news.outline.push({ level: block.level, title, target: block.start ?? 0 });
    });
    if (this.tellsShifts) this.#addShifts(piece, news);
  }

  #addShifts({ blocks }: PlacedSection, { shifts }: ViewUpdate): void {
    for (const { start = 0, end, [UNANNOTATED_START]: unannotated } of runsIn(blocks)) {
      if (unannotated === undefined || start === end || unannotated - start === this.#shift) continue;
      this.#shift = unannotated - start;
      shifts.push([start, unannotated]);
    }
  }
}
