import { sha256Of } from '../bytes/digest.js';
import { asBuffer } from '../bytes/source.js';
import { knownFormat } from '../identify/formats.js';
import { formatByMagic } from '../identify/identify.js';
import type { Block, Picture } from '../model/document.js';
import { DocumentError } from '../model/errors.js';
import { warnOf } from '../model/fidelity.js';
import { picturesIn } from '../model/tree.js';
import type { Warnings } from '../model/warnings.js';
import { SHOWN_BY_BROWSERS } from '../writers/links.js';
import type { PictureBytes } from '../writers/writers.js';
import type { Destination } from './destination.js';
import type { Hooks, PictureFault } from './hooks.js';
import type { WrittenFile } from './report.js';

export const PICTURES_FOLDER = 'pictures';

const BARE_BYTES = { mediaType: 'application/octet-stream', extension: 'bin' };

/** Gives each picture in the text an address before the writers see it. Equal pictures share one file. */
export class PicturePublisher {
  readonly #byHash = new Map<string, WrittenFile>();

  constructor(
    private readonly destination: Destination,
    private readonly mode: 'files' | 'embed',
    private readonly warnings: Warnings,
    private readonly hooks: Hooks,
  ) {}

  get files(): WrittenFile[] {
    return [...this.#byHash.values()];
  }

  async publish(blocks: Block[]): Promise<void> {
    for (const picture of picturesIn(blocks)) {
      const bytes = await this.#load(picture);
      if (!bytes) continue;
      picture.mediaType = typeOf(bytes).mediaType;
      if (!SHOWN_BY_BROWSERS.test(picture.mediaType)) warnOf(this.warnings, 'unsupported-picture');
      picture.url = await this.addressOf(bytes);
    }
  }

  async addressOf(bytes: Buffer): Promise<string> {
    const { mediaType, extension } = typeOf(bytes);
    return this.mode === 'embed'
      ? `data:${mediaType};base64,${bytes.toString('base64')}`
      : this.#save(bytes, mediaType, extension);
  }

  /** Without publishing it. Nothing if browsers could not show it. */
  async shownBytes(picture: Picture): Promise<PictureBytes | undefined> {
    const bytes = await this.#load(picture);
    const { mediaType } = bytes ? typeOf(bytes) : BARE_BYTES;
    if (bytes && SHOWN_BY_BROWSERS.test(mediaType)) return { bytes, mediaType };
    if (bytes) warnOf(this.warnings, 'unsupported-picture');
    return undefined;
  }

  async #load(picture: Picture): Promise<Buffer | undefined> {
    const standIn = async (fault: PictureFault) => {
      const bytes = await this.hooks.standIn?.(picture, fault);
      return bytes && asBuffer(bytes);
    };
    if (!picture.load) return picture.link ? undefined : standIn('missing');
    try {
      const bytes = asBuffer(await picture.load());
      return typeOf(bytes) === BARE_BYTES ? ((await standIn('unsupported')) ?? bytes) : bytes;
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      this.warnings.add('damaged-part', `A picture was left out. ${error.message}`);
      return standIn('damaged');
    }
  }

  async #save(bytes: Buffer, mediaType: string, extension: string): Promise<string> {
    const sha256 = await sha256Of([bytes]);
    let file = this.#byHash.get(sha256);
    if (!file) {
      file = {
        name: `${PICTURES_FOLDER}/${this.#byHash.size + 1}.${extension}`,
        mediaType,
        size: bytes.length,
        sha256,
      };
      this.#byHash.set(sha256, file);
      const sink = this.destination.file(file.name, { mediaType, output: 'picture' });
      await sink.write(bytes);
      await sink.close();
    }
    return this.destination.urlOf?.(file.name) ?? file.name;
  }
}

/** By content alone. Anything else, SVG included, is published as bare bytes: served as what it claims, it could run script. */
function typeOf(bytes: Buffer): { mediaType: string; extension: string } {
  const { family, mediaType, extensions } = knownFormat(formatByMagic(bytes) ?? 'unknown');
  return family === 'image' ? { mediaType, extension: extensions[0] ?? 'bin' } : BARE_BYTES;
}
