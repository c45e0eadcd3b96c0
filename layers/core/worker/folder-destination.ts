import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Child, Destination, Sink } from '../conversion/destination.js';
import type { Host } from './protocol.js';

/** Writes below a scratch folder. It blocks while it does: the worker has nothing else to do meanwhile. */
export class FolderDestination implements Destination {
  readonly #open = new Set<number>();

  constructor(
    private readonly folder: string,
    private readonly host: Host,
  ) {}

  file(name: string): Sink {
    const path = join(this.folder, name);
    if (name.includes('/')) mkdirSync(dirname(path), { recursive: true });
    const descriptor = openSync(path, 'w');
    this.#open.add(descriptor);
    return {
      write: async (bytes) => writeFileSync(descriptor, bytes),
      close: async () => {
        if (this.#open.delete(descriptor)) closeSync(descriptor);
      },
    };
  }

  member(number: number): Sink {
    return this.file(memberFile(number));
  }

  memberDone(child: Child): Promise<void> {
    return this.host.member(child, join(this.folder, memberFile(child.number)));
  }

  /** A conversion that fails leaves files open, and the worker lives on. */
  closeAll(): void {
    for (const descriptor of this.#open) closeSync(descriptor);
    this.#open.clear();
  }
}

function memberFile(number: number): string {
  return `member-${number}`;
}
