import { noteTime } from '../../../bytes/dxl.js';
import { child, descendants, textIn, type XmlElement } from '../../../bytes/xml.js';
import { DocumentError, unsupported } from '../../../model/errors.js';
import type { Member } from '../../../model/member.js';
import { attachmentName } from '../mail-document.js';

export interface NotesFile extends Member {
  /** Nothing if it cannot be had. */
  bytes: Buffer | undefined;
}

/** A document's attachments. */
export function filesOf(note: XmlElement): NotesFile[] {
  return descendants(note, 'file').map((file, index) => {
    const { name = attachmentName(index, undefined), compression = 'none', size } = file.attributes;
    const data = child(file, 'filedata');
    const stored = data && Buffer.from(textIn(data), 'base64');
    const unsupportedCompression = stored !== undefined && compression !== 'none' && stored.length !== Number(size);
    const bytes = unsupportedCompression ? undefined : stored;
    const content = () => {
      if (bytes) return [bytes];
      if (unsupportedCompression)
        throw unsupported(
          `The attachment is still compressed (${compression}). Export it again with UncompressAttachments on.`,
        );
      throw new DocumentError('unreadable', 'The export left out the attachment. Export it again with attachments.');
    };
    return { name, bytes, size: bytes?.length, modified: noteTime(file, 'modified'), unsupportedCompression, content };
  });
}
