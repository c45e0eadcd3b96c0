// Warnings that every Office format gives in the same words.
import type { Warnings } from '../../model/warnings.js';

export function warnOfMacros(warnings: Warnings): void {
  warnings.add('macros-not-read', 'The document has macros. They are never run, and their code is not extracted.');
}

export function warnOfMissingPicture(warnings: Warnings): void {
  warnings.add('missing-picture', 'The text refers to a picture that is not in the file.');
}

export function warnOfUnreadPictures(warnings: Warnings): void {
  warnings.add('missing-picture', 'The document has pictures, which are not extracted from this format.');
}

export function warnOfUndrawnGraphic(warnings: Warnings): void {
  warnings.add('structure-simplified', 'Charts and diagrams are given as their text and data, not drawn.');
}

export function warnOfControls(warnings: Warnings): void {
  warnings.add('skipped-content', 'The captions and values of ActiveX controls are not read.');
}
