import { asBuffer } from '../../bytes/source.js';
import { DocumentError } from '../../model/errors.js';
import { withSteadyId } from '../pdf-ids.js';
import type { Kit } from './kit.js';
import type { PrintJob } from './print-job.js';

const PDF = '/tmp/document.pdf';
const DOCUMENT_TYPE = { text: 0, spreadsheet: 1 };

const REVISION_COMMANDS = { accept: '.uno:AcceptAllTrackedChanges', reject: '.uno:RejectAllTrackedChanges' };

const flag = (value: boolean) => ({ type: 'boolean', value: String(value) });

/** Hidden slides are in the text, and without them image 3 would not be slide 3. Fields are drawn, not to be filled. */
const EXPORT = JSON.stringify({ ExportHiddenSlides: flag(true), ExportFormFields: flag(false) });

const realNow = Date.now;

export function printed(kit: Kit, { bytes, extension, revisions, now }: PrintJob): Uint8Array {
  const { handle, files, call } = kit;
  const shift = now === undefined ? 0 : now - realNow();
  // The clock must go on, since LibreOffice waits by it.
  Date.now = () => realNow() + shift;
  const path = `/tmp/document.${extension}`;
  files.writeFile(path, bytes);
  // In a batch, every question is answered with no.
  const document = call('lok_documentLoadWithOptions', handle, `file://${path}`, 'Batch=true');
  if (!document) throw new DocumentError('damaged', 'It could not open the file.');
  const type = call('lok_documentGetDocumentType', document);
  if (type === DOCUMENT_TYPE.text && revisions !== 'show' && hasRevisions(kit, document))
    commandsFor(kit, document)(REVISION_COMMANDS[revisions]);
  if (type === DOCUMENT_TYPE.spreadsheet) removePrintAreas(kit, document);
  if (!call('lok_documentSaveAs', document, `file://${PDF}`, 'pdf', EXPORT))
    throw new DocumentError('damaged', 'It could not print the file.');
  call('lok_documentDestroy', document);
  const pdf = asBuffer(files.readFile(PDF));
  for (const made of [path, PDF]) files.unlink(made);
  return withSteadyId(withoutCreationDate(pdf));
}

function hasRevisions({ call, textAt }: Kit, document: number): boolean {
  return textAt(call('lok_documentGetCommandValues', document, '.uno:AcceptTrackedChanges')).includes('"index"');
}

/** What lies outside them would be left out. */
function removePrintAreas(kit: Kit, document: number): void {
  const run = commandsFor(kit, document);
  for (let sheet = kit.call('lok_documentGetParts', document) - 1; sheet >= 0; sheet--) {
    kit.call('lok_documentSetPart', document, sheet);
    run('.uno:DeletePrintArea');
  }
}

/** Commands go to the current view, and a document that was only loaded has none. */
function commandsFor({ call }: Kit, document: number): (command: string) => void {
  call('lok_documentSetView', document, call('lok_documentCreateView', document));
  return (command) =>
    call('lok_documentPostUnoCommand', document, command, JSON.stringify({ SynchronMode: flag(true) }), 0);
}

/** Spaces take its place, so that no offset moves. */
function withoutCreationDate(pdf: Buffer): Buffer {
  const start = pdf.lastIndexOf('/CreationDate(D:');
  return start < 0 ? pdf : pdf.fill(' ', start, pdf.indexOf(')', start) + 1);
}
