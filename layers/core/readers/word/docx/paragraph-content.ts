import { child, elements, isOn, textIn, type XmlElement } from '../../../bytes/xml.js';
import { styledRun } from '../../../model/building.js';
import type { Block, Run, Style } from '../../../model/document.js';
import { warnOf } from '../../../model/fidelity.js';
import { type Change, UNCHANGED } from '../../flow/changes.js';
import type { Flow } from '../../flow/flow.js';
import type { NoteKind } from '../../flow/side-text.js';
import { symbolCharacter } from '../../flow/symbols.js';
import { officeMath } from '../../math/office-math.js';
import { formulaRun } from '../../math/runs.js';
import { NON_BREAKING_HYPHEN } from '../conventions.js';
import { checkBox, Fields, linkOfField, withAnchor } from '../fields.js';
import { readDrawing } from './drawings.js';
import { changeWithin, contentOf, numberSetting, propertiesOf, toggle } from './markup.js';
import type { WordPart } from './part.js';

/** What the elements around some content give it. */
interface Scope {
  style: Style;
  change: Change;
  link?: string | undefined;
}

const FIXED_TEXT = new Map([
  ['w:tab', '\t'],
  ['w:ptab', '\t'],
  ['w:br', '\n'],
  ['w:cr', '\n'],
  ['w:noBreakHyphen', NON_BREAKING_HYPHEN],
]);
const NOTE_REFERENCES = new Map<string, NoteKind>([
  ['w:footnoteReference', 'footnote'],
  ['w:endnoteReference', 'endnote'],
]);
const DRAWINGS = new Set(['w:drawing', 'w:pict', 'w:object']);

/** Reads what lies inside paragraphs. */
export class InlineReader {
  readonly #fields = new Fields();

  constructor(
    private readonly word: WordPart,
    private readonly flow: Flow,
    private readonly textBox: (content: XmlElement) => Block[],
  ) {}

  read(element: XmlElement, scope: Scope): void {
    const { name, attributes } = element;
    const within = (inner: Scope) => {
      for (const one of contentOf(element)) this.read(one, inner);
    };
    if (name === 'w:r') {
      this.#run(element, scope);
    } else if (name === 'w:hyperlink') {
      const address = attributes['w:dest'] ?? this.word.part.relationships.get(attributes['r:id'])?.target;
      within({ ...scope, link: withAnchor(address, attributes['w:anchor']) });
    } else if (name === 'w:fldSimple') {
      within({ ...scope, link: linkOfField(attributes['w:instr'] ?? '') ?? scope.link });
    } else if (name === 'w:bookmarkStart') {
      this.flow.anchor(attributes['w:name']);
    } else if (name === 'm:oMath') {
      this.#equation(element, scope);
    } else if (name === 'm:oMathPara') {
      elements(element, 'm:oMath').forEach((line, index) => {
        if (index > 0) this.#add({ text: '\n' }, scope);
        this.#equation(line, scope);
      });
    } else if (name !== 'w:pPr') {
      const change = changeWithin(element, scope.change);
      if (this.flow.keeps(change)) within({ ...scope, change });
    }
  }

  #run(run: XmlElement, outer: Scope): void {
    const { styles, mode, side, notes } = this.word;
    const scope = { ...outer, style: styles.run(outer.style, propertiesOf(run, 'w:rPr', mode)) };
    const add = (text: string, style = scope.style) => this.#add(styledRun(text, style), scope);
    for (const element of contentOf(run)) {
      const { name, attributes } = element;
      const noteKind = NOTE_REFERENCES.get(name);
      if (noteKind) {
        const ownLabel = isOn(attributes['w:customMarkFollows']) ? ownMark(run) : undefined;
        const { note, mark } = side.addNote(noteKind, ownLabel);
        notes.set(note, attributes['w:id']);
        this.flow.add(mark, scope.change);
        if (ownLabel) return;
      } else if (name === 'w:t' || name === 'w:delText') add(textIn(element).replace(/\r\n?|\n/g, ' '));
      else if (name === 'w:sym') add(symbolOf(element));
      else if (name === 'w:fldChar') this.#fieldMark(element, add);
      else if (name === 'w:instrText' || name === 'w:delInstrText') this.#fields.addInstruction(textIn(element));
      else if (name === 'w:ruby') this.#ruby(element, scope);
      else if (name === 'm:oMath') this.#equation(element, scope);
      else if (DRAWINGS.has(name)) this.#drawing(element, scope);
      else if (FIXED_TEXT.has(name)) add(FIXED_TEXT.get(name) ?? '');
    }
  }

  #fieldMark(marker: XmlElement, add: (text: string) => void): void {
    const type = marker.attributes['w:fldCharType'];
    if (type === 'end') add(this.#fields.end());
    else if (type === 'separate') this.#fields.separate();
    else {
      const form = child(marker, 'w:ffData');
      if (form) warnOf(this.word.part.file.warnings, 'form-fields');
      add(formValue(form));
      this.#fields.begin();
    }
  }

  /** An equation cannot show changes inside itself, so there they are accepted. */
  #equation(equation: XmlElement, scope: Scope): void {
    const dropped = this.word.mode === 'reject' ? 'insertion' : 'deletion';
    this.#add(formulaRun(officeMath(equation, (element) => Boolean(changeWithin(element, UNCHANGED)[dropped]))), scope);
  }

  /** The reading follows in brackets, as browsers without ruby show it. */
  #ruby(ruby: XmlElement, scope: Scope): void {
    for (const run of contentOf(child(ruby, 'w:rubyBase'))) this.read(run, scope);
    this.#add(styledRun(' (', scope.style), scope);
    for (const run of contentOf(child(ruby, 'w:rt'))) this.read(run, scope);
    this.#add(styledRun(')', scope.style), scope);
  }

  #drawing(drawing: XmlElement, scope: Scope): void {
    const { runs, blocks } = readDrawing(drawing, this.word.part, this.textBox);
    for (const run of runs) this.#add(run, scope);
    this.flow.float(blocks, scope.change);
  }

  #add(run: Run, scope: Scope): void {
    if (this.#fields.hidesText) return;
    const link = scope.link ?? this.#fields.link;
    if (link) run.link = link;
    this.flow.add(run, scope.change);
  }
}

function symbolOf({ attributes }: XmlElement): string {
  return symbolCharacter(attributes['w:font'] ?? '', Number.parseInt(attributes['w:char'] ?? '', 16));
}

function ownMark(run: XmlElement): string {
  const symbol = child(run, 'w:sym');
  return symbol ? symbolOf(symbol) : textIn(child(run, 'w:t'));
}

/** A check box or a drop-down has no result text. */
function formValue(form: XmlElement | undefined): string {
  const box = child(form, 'w:checkBox');
  if (box) return checkBox(toggle(box, 'w:checked') ?? toggle(box, 'w:default'));
  const dropDown = child(form, 'w:ddList');
  const chosen = numberSetting(dropDown, 'w:result') ?? numberSetting(dropDown, 'w:default') ?? 0;
  return elements(dropDown, 'w:listEntry')[chosen]?.attributes['w:val'] ?? '';
}
