// What a document has that the outputs show in a plainer way. None of it loses text.
import type { Section } from './document.js';
import { visitBlocks } from './tree.js';
import type { Warnings } from './warnings.js';

const MESSAGES = {
  equations: 'The document has equations. The text has each on one line, as one would type it.',
  'form-fields': 'The document has form fields. The outputs have their values, and cannot be filled in.',
  'right-to-left-table': "A table's columns run from right to left. The outputs have its first column on the left.",
  'shading-simplified': 'A shape is filled with a gradient or a pattern, which HTML and typeset pages leave out.',
  'text-effects': 'Some text is bent or shaped, as WordArt is. HTML and typeset pages have it plain.',
  'too-many-shapes':
    'A page has too many lines and shapes to find tables and figures among them all. It is drawn whole.',
  'unsupported-picture':
    'A picture is in a format that browsers cannot show, so HTML and Markdown link to it, and MHTML only names it.',
  'vertical-text': 'Some text runs up or down the page. Flowing HTML and typeset pages have it level.',
};

export function warnOf(warnings: Warnings, code: keyof typeof MESSAGES, page?: number): void {
  warnings.add(code, MESSAGES[code], page);
}

/** A sheet's cells have none, and are too many to look through. */
export function warnOfEquations({ type, blocks }: Section, warnings: Warnings): void {
  visitBlocks(type === 'sheet' ? blocks.filter((block) => block.type !== 'table') : blocks, (block) => {
    if ('runs' in block) for (const { formula } of block.runs) if (formula) warnOf(warnings, 'equations');
  });
}
