import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileSink } from '../bytes/file-sink.js';
import type { Child, Destination, FileKind, Sink } from '../conversion/destination.js';
import type { Host } from './protocol.js';

/** Writes below a scratch folder. */
export class FolderDestination implements Destination {
  readonly #outputs: Sink[] = [];

  constructor(
    private readonly folder: string,
    private readonly host: Host,
    private readonly streamsView = false,
  ) {}

  readonly members = {
    sink: (number: number) => fileSink(this.#memberPath(number)),
    done: (child: Child) => this.host.member(child, this.#memberPath(child.number)),
  };

  file(name: string, { output, mediaType }: FileKind): Sink {
    const path = join(this.folder, name);
    if (name.includes('/')) mkdirSync(dirname(path), { recursive: true });
    const sink = fileSink(path);
    this.#outputs.push(sink);
    if (!this.streamsView || (output !== 'view' && output !== 'picture')) return sink;
    return { write: sink.write, close: () => sink.close().then(() => this.host.ready(name, mediaType)) };
  }

  /** A conversion that fails leaves files open, and the worker lives on. */
  async closeAll(): Promise<void> {
    for (const sink of this.#outputs) await sink.close();
  }

  #memberPath(number: number): string {
    return join(this.folder, `member-${number}`);
  }
}
