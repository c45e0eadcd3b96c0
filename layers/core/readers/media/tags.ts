// MediaInfo's WebAssembly build keeps only the low byte of each character of UTF-16, in which ID3 and ASF store their tags.
import { parseBlob } from 'music-metadata';
import type { Source } from '../../bytes/source.js';
import { isSystemFault } from '../../model/errors.js';
import { withoutBlanks } from '../../model/metadata.js';

/** As much of a Blob as it reads by. */
function blobOf(source: Source, start = 0, end = source.size): Blob {
  const arrayBuffer = async () => new Uint8Array(await source.read(start, end - start)).buffer;
  const slice = (from: number, to: number) => blobOf(source, from, Math.min(to, source.size));
  return { size: end - start, type: '', slice, arrayBuffer } as unknown as Blob;
}

export interface SecondReading {
  /** By MediaInfo's names for them. */
  tags: Record<string, unknown> | undefined;
  seconds: number | undefined;
}

/** Nothing if music-metadata cannot read the file. `countsFrames` is for a stream whose length no header gives. */
export async function readAgain(source: Source, countsFrames: boolean): Promise<SecondReading | undefined> {
  try {
    const { common, native, format } = await parseBlob(blobOf(source), { skipCovers: true, duration: countsFrames });
    const hasTags = Object.keys(native).some((kind) => /^(ID3v2|asf|vorbis)/.test(kind));
    const own = Object.values(native)
      .flat()
      .filter(({ id }) => id.startsWith('TXXX:'));
    const joined = (values: (string | undefined)[] | undefined) => values?.filter(Boolean).join('; ');
    const tags = withoutBlanks({
      ...Object.fromEntries(own.map(({ id, value }) => [id.slice('TXXX:'.length), value])),
      Title: common.title,
      Performer: joined(common.artists) || common.artist,
      Album: common.album,
      Album_Performer: common.albumartist,
      Composer: joined(common.composer),
      Conductor: joined(common.conductor),
      Lyricist: joined(common.lyricist),
      Genre: joined(common.genre),
      Grouping: common.grouping,
      Track_Position: common.track.no,
      Part_Position: common.disk.no,
      Comment: joined(
        common.comment?.filter(({ descriptor }) => !descriptor?.startsWith('iTun')).map(({ text }) => text),
      ),
      Description: joined(common.description),
      Subtitle: joined(common.subtitle),
      Lyrics: joined(common.lyrics?.map(({ text, syncText }) => text ?? syncText?.map((line) => line.text).join('\n'))),
      Copyright: common.copyright,
      Publisher: joined(common.label),
      ISRC: joined(common.isrc),
      BPM: common.bpm,
      EncodedBy: common.encodedby,
      Recorded_Date: common.date ?? common.year,
    });
    return { tags: hasTags ? tags : undefined, seconds: format.duration };
  } catch (error) {
    if (isSystemFault(error)) throw error;
    return undefined;
  }
}
