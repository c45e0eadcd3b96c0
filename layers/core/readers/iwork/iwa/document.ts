import { DOCUMENT_ID, type IwaObject, type IwaPackage } from '../../../bytes/iwork-package.js';
import type { Message } from '../../../bytes/protobuf.js';
import type { FormatId } from '../../../identify/table.js';
import { paragraphsOf } from '../../../model/building.js';
import type { Block, Document, Section } from '../../../model/document.js';
import { damaged } from '../../../model/errors.js';
import type { RevisionMode, Settings } from '../../../model/options.js';
import { Warnings } from '../../../model/warnings.js';
import { commentBlock, SideText } from '../../flow/side-text.js';
import { sheetSections, slideSection } from '../sections.js';
import { chartBlocks } from '../values.js';
import { idsIn, Objects } from './objects.js';
import { tableBlocks } from './tables.js';
import { STORAGE, storageBlocks, type TextContext } from './text.js';

// biome-ignore format: a table
const TYPE = {
  placeholder: 7, olderPlaceholder: 12, storage: 2001, attachment: 2003, olderStorage: 2005, shape: 2011, stickyNote: 2014, image: 3005,
  group: 3008, comment: 3056, chart: 5021, table: 6000, tableModel: 6001, tableInText: 6007,
};
const STORAGE_KIND = { margin: 1, cell: 5 };
const CHART = { own: 10_000, grid: 7 };
const SLIDE = { title: 5, body: 6, shapes: 7, number: 20, notes: 27 };
const SLIDE_NODE = { children: 1, slide: 2, isSkipped: 4 };
const PAGES_BODY = 4;

export async function readIwaDocument(pack: IwaPackage, format: FormatId, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const objects = await Objects.of(pack, warnings);
  if (objects.typeOf(DOCUMENT_ID) === undefined) throw damaged('The document has no root object.');
  const content = new Content(objects, new SideText(warnings), settings.revisions, warnings);
  const root = objects.get(DOCUMENT_ID);
  const sections =
    format === 'keynote' ? slides(root, content) : format === 'numbers' ? sheets(root, content) : pages(root, content);
  return { metadata: { custom: {} }, warnings, sections };
}

function pages(root: Message, content: Content): AsyncGenerator<Section> {
  const { objects, side } = content;
  const isMargin = ({ id, type }: IwaObject) =>
    type === TYPE.storage && objects.get(id).number(STORAGE.kind) === STORAGE_KIND.margin;
  // Headers and footers are of one kind.
  for (const { id } of objects.all.filter(isMargin)) side.addMargin('header', content.blocksOf(id));
  return side.around([...content.blocksIn(root, PAGES_BODY), ...content.rest(objects.all)]);
}

function* sheets(root: Message, content: Content): Generator<Section> {
  const { objects } = content;
  const ids = idsIn(root, 1);
  for (const id of ids) {
    const sheet = objects.get(id);
    const blocks = content.blocksIn(sheet, 2);
    // A form is a sheet with its name one level down.
    yield* sheetSections(
      objects.typeOf(id) === 2 ? sheet.text(1) : sheet.at(1).text(1),
      id === ids.at(-1) ? [...blocks, ...content.rest(objects.all)] : blocks,
    );
  }
}

function* slides(root: Message, content: Content): Generator<Section> {
  const { objects } = content;
  const show = objects.follow(root, 2);
  const [width, height] = [1, 2].map((field) => show.at(4).number(field));
  const pending = [...idsIn(show.at(3), 1), ...idsIn(show.at(3), 2)];
  const seen = new Set<number>();
  let number = 0;
  for (let next = pending.shift(); next !== undefined; next = pending.shift()) {
    if (seen.has(next)) continue;
    seen.add(next);
    const node = objects.get(next);
    pending.unshift(...idsIn(node, SLIDE_NODE.children));
    const [id] = idsIn(node, SLIDE_NODE.slide);
    if (id === undefined) continue;
    const slide = objects.get(id);
    const [title, notes] = [
      content.blocksIn(slide, SLIDE.title),
      content.blocksIn(objects.follow(slide, SLIDE.notes), 1),
    ];
    const shapes = [...content.blocksIn(slide, SLIDE.body), ...content.blocksIn(slide, SLIDE.shapes)];
    // The oldest files keep all the slides and their masters in the document's own archive.
    const own = objects.beside(id) === objects.beside(DOCUMENT_ID) ? [] : objects.beside(id);
    const isHidden = Boolean(node.number(SLIDE_NODE.isSkipped));
    yield slideSection({
      number: ++number,
      title,
      content: [...shapes, ...content.rest(own)],
      notes,
      isHidden,
      size: { width, height },
    });
  }
}

class Content implements TextContext {
  readonly #seen = new Set<number>();

  constructor(
    readonly objects: Objects,
    readonly side: SideText,
    readonly mode: RevisionMode,
    private readonly warnings: Warnings,
  ) {}

  /** Of the objects that a field refers to. */
  blocksIn(message: Message, field: number): Block[] {
    return idsIn(message, field).flatMap(this.blocksOf);
  }

  /** Whatever has text and has not been reached, so that a way of placing it that is not known here loses nothing. */
  rest(objects: IwaObject[]): Block[] {
    const isCellText = ({ id }: IwaObject) => this.objects.get(id).number(STORAGE.kind) === STORAGE_KIND.cell;
    return [[TYPE.stickyNote, TYPE.tableModel, TYPE.chart], [TYPE.storage, TYPE.olderStorage], [TYPE.comment]]
      .flatMap((types) =>
        objects.filter(
          (object) => types.includes(object.type) && !(object.type === TYPE.storage && isCellText(object)),
        ),
      )
      .flatMap(({ id }) => this.blocksOf(id));
  }

  /** Each object is read once. */
  readonly blocksOf = (id: number): Block[] => {
    if (this.#seen.has(id)) return [];
    this.#seen.add(id);
    return this.warnings.sparing('An object', () => this.#read(this.objects.typeOf(id), this.objects.get(id))) ?? [];
  };

  #read(type: number | undefined, object: Message): Block[] {
    const { objects } = this;
    switch (type) {
      case TYPE.storage:
      case TYPE.olderStorage:
        return storageBlocks(object, this);
      case TYPE.placeholder:
      case TYPE.olderPlaceholder:
        return this.#read(TYPE.shape, object.at(1));
      case TYPE.shape:
        return [...this.blocksIn(object, 2), ...this.blocksIn(object, 4)];
      case TYPE.stickyNote: {
        const shown = this.#read(TYPE.shape, object.at(1));
        const comment = this.blocksIn(object, 2);
        return comment.length > 0 || shown.length === 0 ? comment : [commentBlock({}, shown)];
      }
      case TYPE.comment: {
        const blocks = paragraphsOf(object.text(1));
        return [
          ...(blocks.length > 0 ? [commentBlock({ author: objects.follow(object, 3).text(1) }, blocks)] : []),
          ...this.blocksIn(object, 4),
        ];
      }
      case TYPE.attachment:
        return this.blocksIn(object, 1);
      case TYPE.group:
      case TYPE.table:
        return this.blocksIn(object, 2);
      case TYPE.tableInText:
        return this.blocksIn(object.at(1), 2);
      case TYPE.tableModel:
        // Cells with the same rich text share it.
        return tableBlocks(object, objects, (id) => {
          this.#seen.add(id);
          return storageBlocks(objects.get(id), this);
        });
      case TYPE.chart: {
        const grid = object.at(CHART.own, CHART.grid);
        const names = (field: number) => grid.allBytes(field).map(String);
        return chartBlocks(
          names(1),
          names(2),
          grid.messages(3).map((row) => row.messages(1).map((value) => value.number(1))),
        );
      }
      case TYPE.image: {
        const load = objects.fileLoader(object.at(11).number(1));
        const description = object.at(1).text(8);
        return load ? [{ type: 'image', picture: { load, ...(description && { description }) } }] : [];
      }
      default:
        return [];
    }
  }
}
