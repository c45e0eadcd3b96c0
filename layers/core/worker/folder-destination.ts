import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileSink } from '../bytes/file-sink.js';
import type { Child, Destination, Sink } from '../conversion/destination.js';
import type { Host } from './protocol.js';

/** Writes below a scratch folder. */
export class FolderDestination implements Destination {
  readonly #outputs: Sink[] = [];

  constructor(
    private readonly folder: string,
    private readonly host: Host,
  ) {}

  readonly members = {
    sink: (number: number) => fileSink(this.#memberPath(number)),
    done: (child: Child) => this.host.member(child, this.#memberPath(child.number)),
  };

  file(name: string): Sink {
    const path = join(this.folder, name);
    if (name.includes('/')) mkdirSync(dirname(path), { recursive: true });
    const sink = fileSink(path);
    this.#outputs.push(sink);
    return sink;
  }

  /** A conversion that fails leaves files open, and the worker lives on. */
  async closeAll(): Promise<void> {
    for (const sink of this.#outputs) await sink.close();
  }

  #memberPath(number: number): string {
    return join(this.folder, `member-${number}`);
  }
}
