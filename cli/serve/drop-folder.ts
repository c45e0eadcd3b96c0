// Says when a file in the folder is whole. It looks again and again, since network drives tell of no changes.
import { statSync } from 'node:fs';
import type { InputFile } from '../inputs.js';
import { openForWriting } from './open-files.js';
import type { FileStatus } from './protocol.js';

const QUIET_MILLISECONDS = 1500;

export const UPLOAD_PREFIX = '.docmill-upload-';

/** Hidden files, Office's locks, and what browsers and copying programs rename when they are done. */
const TEMPORARY = /(^|\/)(\.|~\$)|\.(crdownload|download|filepart|part|partial|tmp)$/i;

export interface DropListener {
  /** It is whole, and new or changed. */
  ready(file: InputFile): void;
  tell(status: FileStatus): void;
}

interface Sighting {
  stamp: string;
  since: number;
  isTaken: boolean;
}

export class DropFolder {
  readonly #seen = new Map<string, Sighting>();

  constructor(
    private readonly list: () => Promise<InputFile[]>,
    private readonly listener: DropListener,
    private readonly now = () => performance.now(),
  ) {}

  async scan(): Promise<void> {
    const started = this.now();
    const files = (await this.list()).filter(({ key }) => !key.startsWith(UPLOAD_PREFIX));
    const keys = new Set(files.map(({ key }) => key));
    for (const [key, { since }] of this.#seen) {
      if (keys.has(key) || since > started) continue;
      this.#seen.delete(key);
      this.listener.tell({ key, state: 'gone' });
    }
    const quiet = files.filter((file) => this.#isQuiet(file));
    const open = openForWriting(new Set(quiet.map(({ path }) => path)));
    for (const file of quiet) if (!open.has(file.path)) this.take(file);
  }

  /** For one that is known to be whole. */
  take(file: InputFile): void {
    this.#seen.set(file.key, { stamp: stampOf(file), since: this.now(), isTaken: true });
    this.listener.ready(file);
  }

  #isQuiet(file: InputFile): boolean {
    const { key } = file;
    const [stamp, last] = [stampOf(file), this.#seen.get(key)];
    if (last?.stamp === stamp) return !last.isTaken && this.now() - last.since >= QUIET_MILLISECONDS;
    const isSkipped = TEMPORARY.test(key);
    this.#seen.set(key, { stamp, since: this.now(), isTaken: isSkipped });
    this.listener.tell(
      isSkipped
        ? {
            key,
            state: 'skipped',
            message: 'Its name is that of a hidden or unfinished file. Rename it, or drag it onto the console.',
          }
        : { key, state: 'arriving' },
    );
    return false;
  }
}

/** A copy may be given its full size and its source's date at once, but the time of the last change moves with each write. */
function stampOf({ path }: InputFile): string {
  try {
    const { size, ctimeMs, mtimeMs, ino } = statSync(path);
    return `${size} ${ctimeMs} ${mtimeMs} ${ino}`;
  } catch {
    // Its manifest will say why.
    return '';
  }
}
