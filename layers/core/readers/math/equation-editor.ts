// Equations of Microsoft Equation Editor and MathType: MTEF, versions 3 and 5.
import type { OleStorage } from '../../bytes/compound-file.js';
import { Cursor } from '../../bytes/cursor.js';
import { asFailure, damaged } from '../../model/errors.js';
import { type Formula, mathLines, mathRow, mathText } from '../../model/formula.js';
import { applyTemplate, embellished } from './equation-templates.js';

const RECORD = {
  end: 0,
  line: 1,
  character: 2,
  template: 3,
  pile: 4,
  matrix: 5,
  embellishment: 6,
  ruler: 7,
  font: 8,
  size: 9,
};
const LAST_SIZE_RECORD = 14;
const NEWER_RECORD = { color: 15, colorDefinition: 16, fontDefinition: 17, preferences: 18, encoding: 19, future: 100 };
const OPTION = { emptyLine: 0x01, ruler: 0x02, lineSpacing: 0x04, nudge: 0x08 };
const CHARACTER_OPTION = { byteInFont: 0x04, wordInFont: 0x10, noCode: 0x20 };
const UPRIGHT_TYPEFACES = new Set([1, 2]);
const DEEPEST_NESTING = 200;

/** Nothing if the object is no equation, or one that cannot be read: it is then a picture and a child, like any other. */
export async function equationOfObject(storage: OleStorage | undefined): Promise<Formula | undefined> {
  const stream = await storage?.stream('Equation Native');
  try {
    return stream && new EquationReader(new Cursor(stream, stream.readUInt16LE())).read();
  } catch (error) {
    if (asFailure(error).code === 'damaged') return undefined;
    throw error;
  }
}

class EquationReader {
  readonly #version: number;

  constructor(private readonly cursor: Cursor) {
    this.#version = cursor.u8();
  }

  read(): Formula | undefined {
    if (this.#version !== 3 && this.#version !== 5) return undefined;
    this.cursor.skip(4);
    if (this.#version === 5) {
      this.cursor.untilZero();
      this.cursor.skip(1);
    }
    return mathRow(this.#list(0));
  }

  #list(depth: number): Formula[] {
    if (depth > DEEPEST_NESTING) throw damaged('An equation nests too deeply.');
    const { cursor } = this;
    const items: Formula[] = [];
    while (cursor.left > 0) {
      const { type, options } = this.#tag();
      if (type === RECORD.end) break;
      if (type === RECORD.line) {
        if (options & OPTION.lineSpacing) cursor.skip(2);
        if (options & OPTION.ruler) this.#skipRuler();
        items.push(mathRow(options & OPTION.emptyLine ? [] : joinedTexts(this.#list(depth + 1))));
      } else if (type === RECORD.character) {
        items.push(this.#character(options));
      } else if (type === RECORD.template) {
        const [selector, variation] = [cursor.u8(), cursor.u8()];
        cursor.skip(this.#version === 5 && variation & 0x80 ? 2 : 1);
        applyTemplate(this.#version, selector, variation, this.#list(depth + 1), items);
      } else if (type === RECORD.pile) {
        cursor.skip(2);
        if (options & OPTION.ruler) this.#skipRuler();
        items.push(mathLines(this.#list(depth + 1)));
      } else if (type === RECORD.matrix) {
        const [rows, columns] = [cursor.skip(3).u8(), cursor.u8()];
        cursor.skip(Math.ceil((rows + 1) / 4) + Math.ceil((columns + 1) / 4));
        const cells = this.#list(depth + 1);
        items.push({ type: 'matrix', rows: Array.from({ length: rows }, () => cells.splice(0, columns)) });
      } else {
        this.#skipSetting(type);
      }
    }
    return items;
  }

  #tag(): { type: number; options: number } {
    const { cursor } = this;
    const tag = cursor.u8();
    const type = this.#version === 3 ? tag & 0xf : tag;
    if (type === RECORD.end || type > RECORD.embellishment) return { type, options: 0 };
    const options = this.#version === 3 ? tag >> 4 : cursor.u8();
    // A nudge too large for two bytes follows them.
    if (options & OPTION.nudge && cursor.u16() === 0x8080) cursor.skip(4);
    return { type, options };
  }

  #character(options: number): Formula {
    const { cursor } = this;
    const typeface = cursor.u8() - 128;
    const newer = this.#version === 5 ? options : 0;
    let code = newer & CHARACTER_OPTION.noCode ? 0 : cursor.u16();
    const inFont =
      newer & CHARACTER_OPTION.byteInFont ? cursor.u8() : newer & CHARACTER_OPTION.wordInFont ? cursor.u16() : 0;
    code ||= inFont;
    // MathType's private codes are spaces and pieces of tall signs.
    let character = mathText(
      String.fromCharCode(code).replace(/[\p{Co}\p{Cs}\0]/u, ''),
      UPRIGHT_TYPEFACES.has(typeface),
    );
    if (options & (this.#version === 5 ? 0x01 : 0x02)) {
      while (this.#tag().type === RECORD.embellishment) character = embellished(character, cursor.u8());
    }
    return character;
  }

  #index(): number {
    const first = this.cursor.u8();
    return first === 0xff ? this.cursor.u16() : first;
  }

  #skipRuler(): void {
    const first = this.cursor.u8();
    // MathType leaves out the record's own tag here.
    this.cursor.skip(3 * (first === RECORD.ruler ? this.cursor.u8() : first));
  }

  /** Records about fonts, sizes and colours. None gives its own length. */
  #skipSetting(type: number): void {
    const { cursor } = this;
    if (type === RECORD.ruler) {
      cursor.skip(3 * cursor.u8());
    } else if (type === RECORD.font) {
      this.#index();
      cursor.skip(1);
      if (this.#version === 3) cursor.untilZero();
    } else if (type === RECORD.size) {
      const kind = cursor.u8();
      cursor.skip(kind === 101 ? 2 : kind === 100 ? 3 : 1);
    } else if (type === NEWER_RECORD.color || type === NEWER_RECORD.fontDefinition) {
      this.#index();
      if (type === NEWER_RECORD.fontDefinition) cursor.untilZero();
    } else if (type === NEWER_RECORD.colorDefinition) {
      const options = cursor.u8();
      cursor.skip(options & 0x01 ? 8 : 6);
      if (options & 0x04) cursor.untilZero();
    } else if (type === NEWER_RECORD.preferences) {
      this.#skipPreferences();
    } else if (type === NEWER_RECORD.encoding) {
      cursor.untilZero();
    } else if (type >= NEWER_RECORD.future) {
      cursor.skip(this.#index());
    } else if (type <= RECORD.size || type > LAST_SIZE_RECORD) {
      throw damaged('An equation has a record of no known kind.');
    }
  }

  /** Sizes and spaces, as half-byte digits that each end in 0xf, and then styles. */
  #skipPreferences(): void {
    const cursor = this.cursor.skip(1);
    for (const _ of ['sizes', 'spaces']) {
      for (let left = cursor.u8(); left > 0; ) {
        const byte = cursor.u8();
        left -= Number(byte >> 4 === 0xf) + Number((byte & 0xf) === 0xf);
      }
    }
    cursor.repeat(cursor.u8(), () => this.#index() && cursor.skip(1));
  }
}

/** The file has a record for each character. */
function joinedTexts(items: Formula[]): Formula[] {
  const joined: Formula[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    if (last?.type === 'text' && item.type === 'text' && last.upright === item.upright) last.text += item.text;
    else joined.push(item);
  }
  return joined;
}
