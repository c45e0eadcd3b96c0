import { descendants, xmlElement } from '../../../bytes/xml.js';
import { paragraphsOf, styledRun } from '../../../model/building.js';
import type { Block, Run } from '../../../model/document.js';
import type { Formula } from '../../../model/formula.js';
import type { RevisionMode } from '../../../model/options.js';
import { survives } from '../../flow/changes.js';
import type { Flow } from '../../flow/flow.js';
import { commentBlock, type SideText } from '../../flow/side-text.js';
import { officeMath } from '../../math/office-math.js';
import { formulaRun } from '../../math/runs.js';
import type { EmbeddedObject } from '../../office/embedded.js';
import { packedDate } from '../conventions.js';
import { checkBox, linkOfField, textOfField } from '../fields.js';
import { NestedTables } from '../nested-tables.js';
import { CHARACTERS, type RtfHeader } from './header.js';
import type { RtfLists } from './lists.js';
import { embeddedObject, mathElements, pictureOf, shapeProperty } from './objects.js';
import { RowDefinition } from './rows.js';
import { applyFormatting, changeOf, formatOf, type State, styleOf } from './state.js';
import { type Group, groupsBelow, groupsIn, isGroup, isWord, type RtfNode, valueIn, type Word } from './syntax.js';

/** What all the stories of a document share. */
export interface Rtf {
  header: RtfHeader;
  lists: RtfLists;
  side: SideText;
  mode: RevisionMode;
  objects: EmbeddedObject[];
  /** Of the objects that are equations, read ahead. */
  equations: WeakMap<Group, Formula>;
  /** Takes a table or the document's properties, wherever they are. Returns whether the group was such. */
  readSetting(group: Group): boolean;
}

/** Destinations that are not optional, and hold no text of the document or only a second form of it. */
const PASSED_OVER =
  /^(nonshppict|nonesttables|shprslt|xe|tc|tcn|txe|rxe|pn|pntxta|pntxtb|a?ftn(sep|sepc|cn)|mmathPr|mmathPict|fldinst|objdata|private|filetbl|rsidtbl|sp)$/;

/** One flow of text: the body, a note, a header, a text box. */
export class Story {
  readonly tables: NestedTables;
  #row: RowDefinition;
  /** A paragraph says only by its end whether it is in a table, so its content waits. */
  #pending: ((flow: Flow) => void)[] = [];
  #label: string | undefined;
  #commentAuthor: string | undefined;
  #lastText = '';
  #hasNumberedMark = false;

  constructor(private readonly rtf: Rtf) {
    this.tables = new NestedTables(rtf.mode);
    this.#row = new RowDefinition(rtf.header.colors);
  }

  read(node: RtfNode, state: State): void {
    if (typeof node === 'string') this.#addText(this.rtf.header.decode(node, state.character.f), state);
    else if (isWord(node)) this.#word(node, state);
    else if (isGroup(node)) this.#group(node, state);
    else if ('unicode' in node) this.#addText(node.unicode, state);
  }

  /** The last paragraph need not have a mark. */
  end(state: State): void {
    if (this.#pending.length > 0) this.#endParagraph(state, this.#depth(state));
    this.tables.flowAt(0);
  }

  #blocksOf({ nodes }: Group): Block[] {
    const story = new Story(this.rtf);
    const state: State = { character: {}, paragraph: {} };
    for (const node of nodes) story.read(node, state);
    story.end(state);
    return story.tables.finish();
  }

  #word(word: Word, state: State): void {
    if (applyFormatting(state, word)) return;
    const { word: name } = word;
    const isNested = name.startsWith('nest');
    const tableDepth = isNested ? Math.max(2, state.paragraph.itap ?? 0) : 1;
    if (name === 'par' || (name === 'sect' && this.#pending.length > 0)) {
      this.#endParagraph(state, this.#depth(state));
    } else if (name === 'cell' || name === 'nestcell') {
      this.#endParagraph(state, tableDepth);
      this.tables.endCell(tableDepth);
    } else if (name === 'row' || name === 'nestrow') {
      this.tables.endRow(tableDepth, this.#row.layout, changeOf(state, this.rtf.header));
    } else if (name === 'chftn') {
      this.#hasNumberedMark = true;
    } else if (CHARACTERS.has(name)) {
      this.#addText(CHARACTERS.get(name) ?? '', state);
    } else {
      this.#row.read(word);
    }
  }

  #depth({ paragraph: { itap = 0, intbl } }: State): number {
    return Math.max(itap, Number(Boolean(intbl) || this.tables.hasUnfinishedRow));
  }

  #endParagraph(state: State, depth: number): void {
    const { header, lists } = this.rtf;
    const flow = this.tables.flowAt(depth);
    for (const step of this.#pending.splice(0)) step(flow);
    const { ls, ilvl = 0 } = state.paragraph;
    flow.endParagraph(formatOf(state, header), () => lists.next(ls, ilvl, this.#label), changeOf(state, header));
    this.#label = undefined;
  }

  #within({ nodes }: Group, outer: State): void {
    const state = { ...outer };
    for (const node of nodes) this.read(node, state);
  }

  #group(group: Group, state: State): void {
    const { header, side, readSetting } = this.rtf;
    const { name } = group;
    if (/^(header|footer)[lrf]?$/.test(name))
      side.addMargin(name.startsWith('h') ? 'header' : 'footer', this.#blocksOf(group));
    else if (name === 'footnote') this.#note(group, state);
    else if (name === 'atnauthor') this.#commentAuthor = header.textOf(group).trim();
    else if (name === 'annotation') this.#comment(group);
    else if (name === 'field') this.#field(group, state);
    else if (name === 'bkmkstart') this.#pending.push((flow) => flow.anchor(header.textOf(group).trim()));
    else if (name === 'listtext' || name === 'pntext') this.#label = header.textOf(group);
    else if (name === 'pict') this.#add({ text: '', picture: pictureOf(group, header) }, state);
    else if (name === 'object') this.#object(group, state);
    else if (name === 'shp' || name === 'shpgrp' || name === 'do') this.#shape(group, state);
    else if (name === 'mmath') this.#equations(group, state);
    else if (name === 'nesttableprops') this.#nestedRow(group, state);
    else if (name === 'upr') for (const twin of groupsIn(group, 'ud')) this.#within(twin, state);
    else if (name === 'shppict' || name === 'cs' || !(readSetting(group) || group.isOptional || PASSED_OVER.test(name)))
      this.#within(group, state);
  }

  #nestedRow(group: Group, state: State): void {
    const outer = this.#row;
    this.#row = new RowDefinition(this.rtf.header.colors);
    this.#within(group, state);
    this.#row = outer;
  }

  /** A mark of the author's own is the short text just before the note. */
  #note(group: Group, state: State): void {
    const { header, side, mode } = this.rtf;
    const isNumbered =
      this.#hasNumberedMark ||
      !/^\S{1,3}$/.test(this.#lastText) ||
      !header.textOf(group).trim().startsWith(this.#lastText);
    this.#hasNumberedMark = false;
    if (!survives(changeOf(state, header), mode)) return;
    if (!isNumbered) this.#pending.pop();
    const { note, mark } = side.addNote(
      valueIn(group, 'ftnalt') ? 'endnote' : 'footnote',
      isNumbered ? undefined : this.#lastText,
    );
    this.#add(mark, { ...state, link: undefined });
    note.blocks = this.#blocksOf(group);
  }

  #comment(group: Group): void {
    const date = packedDate(Number(this.rtf.header.textOf(groupsIn(group, 'atndate')[0])));
    this.rtf.side.comments.push(commentBlock({ author: this.#commentAuthor, date }, this.#blocksOf(group)));
  }

  #field(field: Group, state: State): void {
    const { header } = this.rtf;
    const [instruction] = groupsBelow(field, 'fldinst');
    const words = header.textOf(instruction);
    const results = field.nodes.filter((node) => node !== instruction);
    const before = this.#pending.length;
    const form = formValue(groupsBelow(instruction, 'formfield')[0], header);
    if (!form) this.#within({ ...field, nodes: results }, { ...state, link: linkOfField(words) ?? state.link });
    if (this.#pending.length === before) this.#addText(form || textOfField(words), state);
  }

  #object(object: Group, state: State): void {
    const { objects, equations, header } = this.rtf;
    const formula = equations.get(object);
    if (formula) {
      this.#add(formulaRun(formula), state);
      return;
    }
    objects.push(embeddedObject(object, objects.length + 1, header));
    for (const result of groupsIn(object, 'result')) this.#within(result, state);
  }

  #shape(group: Group, state: State): void {
    const { header } = this.rtf;
    const shape = groupsIn(group, 'shpinst')[0] ?? group;
    const [picture] = groupsBelow(shapeProperty(shape, 'pib', header), 'pict');
    if (picture) this.#add({ text: '', picture: pictureOf(picture, header, shape) }, state);
    const change = changeOf(state, header);
    const boxes = survives(change, this.rtf.mode)
      ? [...groupsIn(shape, 'shptxt'), ...groupsIn(shape, 'dptxbxtext')]
      : [];
    const blocks = [
      ...paragraphsOf(header.textOf(shapeProperty(shape, 'gtextUNICODE', header))),
      ...boxes.flatMap((box) => this.#blocksOf(box)),
    ];
    this.#pending.push((flow) => flow.float(blocks, change));
    for (const member of groupsIn(shape))
      if (member.name === 'shp' || member.name === 'shpgrp') this.#shape(member, state);
  }

  #equations(group: Group, state: State): void {
    const root = xmlElement('', {}, mathElements(group, this.rtf.header));
    const lines = descendants(root, 'm:oMath');
    (lines.length > 0 ? lines : [root]).forEach((line, index) => {
      if (index > 0) this.#addText('\n', state);
      this.#add(formulaRun(officeMath(line)), state);
    });
  }

  #addText(text: string, state: State): void {
    this.#lastText = text;
    if (text) this.#add(styledRun(text.replace(/[\0-\x08\x0b-\x1f]/g, ''), styleOf(state, this.rtf.header)), state);
  }

  #add(run: Run, state: State): void {
    const change = changeOf(state, this.rtf.header);
    if (state.link) run.link = state.link;
    this.#pending.push((flow) => flow.add(run, change));
  }
}

const FORM_KIND = { checkBox: 1, dropDown: 2 };
const UNSET = 25;

function formValue(form: Group | undefined, header: RtfHeader): string {
  const [fields = form] = groupsIn(form).filter((group) => valueIn(group, 'fftype') !== undefined);
  const result = valueIn(fields, 'ffres') ?? UNSET;
  const value = result === UNSET ? (valueIn(fields, 'ffdefres') ?? 0) : result;
  if (valueIn(fields, 'fftype') === FORM_KIND.checkBox) return checkBox(value !== 0);
  return valueIn(fields, 'fftype') === FORM_KIND.dropDown ? header.textOf(groupsIn(fields, 'ffl')[value]) : '';
}
