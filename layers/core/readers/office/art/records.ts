// The records of OfficeArt ([MS-ODRAW]), whose header PowerPoint uses for its own as well.

export interface ArtRecord {
  type: number;
  instance: number;
  isContainer: boolean;
  /** Cut short where the data is. */
  body: Buffer;
}

export const RECORD_HEADER_BYTES = 8;

export function recordAt(bytes: Buffer, offset: number): ArtRecord {
  const options = bytes.readUInt16LE(offset);
  const start = offset + RECORD_HEADER_BYTES;
  return {
    type: bytes.readUInt16LE(offset + 2),
    instance: options >> 4,
    isContainer: (options & 0xf) === 0xf,
    body: bytes.subarray(start, start + bytes.readUInt32LE(offset + 4)),
  };
}

/** The records directly in a container, or in some bytes. */
export function recordsIn(parent: ArtRecord | Buffer | undefined, type?: number): ArtRecord[] {
  const bytes = Buffer.isBuffer(parent) ? parent : (parent?.body ?? Buffer.alloc(0));
  const records: ArtRecord[] = [];
  for (let offset = 0; offset + RECORD_HEADER_BYTES <= bytes.length; ) {
    const record = recordAt(bytes, offset);
    if (type === undefined || record.type === type) records.push(record);
    offset += RECORD_HEADER_BYTES + record.body.length;
  }
  return records;
}

/** The first record of that type, then its first of the next type, and so on. */
export function findRecord(
  parent: ArtRecord | Buffer | undefined,
  type: number,
  ...further: number[]
): ArtRecord | undefined {
  return further.reduce((found: ArtRecord | undefined, next) => recordsIn(found, next)[0], recordsIn(parent, type)[0]);
}

export const ART = {
  drawingGroup: 0xf000,
  pictureStore: 0xf001,
  drawing: 0xf002,
  group: 0xf003,
  shape: 0xf004,
  pictureEntry: 0xf007,
  groupFrame: 0xf009,
  shapeHeader: 0xf00a,
  properties: 0xf00b,
  clientText: 0xf00d,
  childAnchor: 0xf00f,
  clientAnchor: 0xf010,
  clientData: 0xf011,
  moreProperties: 0xf122,
};
