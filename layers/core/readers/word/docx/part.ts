import type { Note } from '../../../model/document.js';
import type { RevisionMode } from '../../../model/options.js';
import type { SideText } from '../../flow/side-text.js';
import type { OfficePart } from '../../office/office-file.js';
import type { Numbering } from './numbering.js';
import type { Styles } from './styles.js';

/** A part with text in it (the body, a header, the footnotes), and what all the parts of its document share. */
export interface WordPart {
  part: OfficePart;
  mode: RevisionMode;
  styles: Styles;
  numbering: Numbering;
  side: SideText;
  /** The notes that the text has referred to, with the ids that they have in their parts. */
  notes: Map<Note, string | undefined>;
}
