// The live records of a PPT, which also keeps those that later saves have replaced ([MS-PPT] 2.1.2).
import type { OleStorage } from '../../../bytes/compound-file.js';
import { Cursor } from '../../../bytes/cursor.js';
import { type BlockCipher, unlockRc4 } from '../../../bytes/encryption/office-rc4.js';
import { damaged, unsupported } from '../../../model/errors.js';
import { isMetafile } from '../../office/art/pictures.js';
import { type ArtRecord, RECORD_HEADER_BYTES, recordAt, recordsIn } from '../../office/art/records.js';
import { PPT } from './records.js';

const CURRENT_EDIT_AT = 16;
const EDIT = { previous: 8, directory: 12, document: 16, encryption: 28 };

export class PptFile {
  readonly cipher: BlockCipher | undefined;
  readonly document: ArtRecord;
  readonly #offsets = new Map<number, number>();
  #pictures: Promise<Buffer> | undefined;

  private constructor(
    private readonly root: OleStorage,
    private readonly stream: Buffer,
    newest: ArtRecord,
    passwords: readonly string[],
  ) {
    const seen = new Set<number>();
    for (let edit: ArtRecord | undefined = newest; edit; ) {
      this.#addDirectory(recordAt(stream, edit.body.readUInt32LE(EDIT.directory)));
      const previous: number = edit.body.readUInt32LE(EDIT.previous);
      edit = previous === 0 || seen.has(previous) ? undefined : editAt(stream, previous);
      seen.add(previous);
    }
    const lock =
      newest.body.length > EDIT.encryption ? this.#offsets.get(newest.body.readUInt32LE(EDIT.encryption)) : undefined;
    this.cipher = lock === undefined ? undefined : unlockRc4(recordAt(stream, lock).body, passwords);
    this.document = this.object(newest.body.readUInt32LE(EDIT.document));
    if (this.document.type !== PPT.document) throw damaged('The presentation has lost its list of slides.');
  }

  static async open(outer: OleStorage, passwords: readonly string[]): Promise<PptFile> {
    // A file for both PowerPoint 95 and 97 has the newer form in a storage of its own.
    const root = outer.storage('PP97_DUALSTORAGE') ?? outer;
    if (root.has('PersistentStorage Directory')) {
      throw unsupported('Docmill does not read presentations of PowerPoint 95 or before. Save it in a newer format.');
    }
    const stream = await root.requiredStream('PowerPoint Document');
    const user = await root.stream('Current User');
    const stated =
      user && user.length >= CURRENT_EDIT_AT + 4 ? editAt(stream, user.readUInt32LE(CURRENT_EDIT_AT)) : undefined;
    const newest = stated ?? recordsIn(stream, PPT.userEdit).at(-1);
    if (!newest) throw damaged('The presentation has lost its directory.');
    return new PptFile(root, stream, newest, passwords);
  }

  /** A slide, a master or an embedded object, by the number that others know it by. */
  object(id: number): ArtRecord {
    const { stream, cipher } = this;
    const offset = this.#offsets.get(id);
    if (offset === undefined) throw damaged("It is missing from the presentation's directory.");
    if (!cipher) return recordAt(stream, offset);
    const length = cipher(id, stream.subarray(offset, offset + RECORD_HEADER_BYTES)).readUInt32LE(4);
    return recordAt(cipher(id, stream.subarray(offset, offset + RECORD_HEADER_BYTES + length)), 0);
  }

  async picture(offset: number): Promise<ArtRecord> {
    this.#pictures ??= this.root.requiredStream('Pictures');
    const stream = await this.#pictures;
    const { cipher } = this;
    if (!cipher) return recordAt(stream, offset);
    // Each field of a picture is encrypted on its own.
    const cursor = new Cursor(stream, offset);
    const header = cipher(0, cursor.bytes(RECORD_HEADER_BYTES));
    const { type, instance } = recordAt(header, 0);
    const fields = [16, instance & 1 ? 16 : 0, isMetafile(type) ? 34 : 1];
    fields.push(header.readUInt32LE(4) - fields.reduce((sum, bytes) => sum + bytes));
    return recordAt(Buffer.concat([header, ...fields.map((bytes) => cipher(0, cursor.bytes(bytes)))]), 0);
  }

  /** Directories are met from the newest back. */
  #addDirectory({ body }: ArtRecord): void {
    for (const cursor = new Cursor(body); cursor.left >= 4; ) {
      const bits = cursor.u32();
      cursor.repeat(bits >>> 20, (index) => {
        const [id, offset] = [(bits & 0xfffff) + index, cursor.u32()];
        if (!this.#offsets.has(id)) this.#offsets.set(id, offset);
      });
    }
  }
}

function editAt(stream: Buffer, offset: number): ArtRecord | undefined {
  const record = offset + RECORD_HEADER_BYTES <= stream.length ? recordAt(stream, offset) : undefined;
  return record?.type === PPT.userEdit ? record : undefined;
}
