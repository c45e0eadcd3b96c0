// Converts files as they come, a few at a time, and knows how far each is.
import { EventEmitter } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../layers/core/model/errors.js';
import { MANIFEST_NAME } from '../../shared/jobs.js';
import type { InputFile } from '../inputs.js';
import { LocalRun, type RunPlan } from '../local-run.js';
import { readManifest } from '../stored-results.js';
import { printable, tell } from '../terminal.js';
import type { DropListener } from './drop-folder.js';
import type { FileStatus } from './protocol.js';

export class Conversions extends EventEmitter<{ status: [FileStatus] }> implements DropListener {
  readonly statuses = new Map<string, FileStatus>();
  readonly #waiting = new Map<string, InputFile>();
  readonly #running = new Set<string>();

  constructor(private readonly plan: RunPlan) {
    super();
    this.setMaxListeners(0);
    this.#addStored('');
  }

  ready(file: InputFile): void {
    this.#waiting.set(file.key, file);
    this.tell({ key: file.key, state: 'queued' });
    this.#startSome();
  }

  /** A result stays when its source has gone. */
  tell(given: FileStatus): void {
    const { key, state } = given;
    if (state === 'gone' || state === 'arriving') this.#waiting.delete(key);
    const status = state === 'gone' || state === 'skipped' ? (this.#stored(key) ?? given) : given;
    if (JSON.stringify(status) === JSON.stringify(this.statuses.get(key))) return;
    if (status.state === 'gone') this.statuses.delete(key);
    else this.statuses.set(key, status);
    this.emit('status', status);
  }

  #stored(key: string): FileStatus | undefined {
    const state = readManifest(join(this.plan.out, key, MANIFEST_NAME))?.status;
    return state && { key, state };
  }

  #addStored(prefix: string): void {
    for (const entry of readdirSync(join(this.plan.out, prefix), { withFileTypes: true }).filter((one) =>
      one.isDirectory(),
    )) {
      const stored = this.#stored(prefix + entry.name);
      if (stored) this.statuses.set(stored.key, stored);
      else this.#addStored(`${prefix}${entry.name}/`);
    }
  }

  /** One that changes while it is converted waits for that run to end. */
  #startSome(): void {
    for (const [key, file] of this.#waiting) {
      if (this.#running.size >= this.plan.workers.count) return;
      if (this.#running.has(key)) continue;
      this.#waiting.delete(key);
      this.#running.add(key);
      this.#convert(file).then((status) => {
        this.#running.delete(key);
        // Unless it has changed since.
        if (!['arriving', 'queued'].includes(this.statuses.get(key)?.state ?? '')) this.tell(status);
        this.#startSome();
      });
    }
  }

  async #convert(file: InputFile): Promise<FileStatus> {
    const { key } = file;
    let status = { key, state: 'converting' as const, done: 0, total: 1 };
    const count = (done: number, total: number) => {
      const isCurrent = this.statuses.get(key) === status;
      if (done + total > 0) status = { ...status, done: status.done + done, total: status.total + total };
      if (isCurrent) this.tell(status);
    };
    this.tell(status);
    try {
      const [result] = await new LocalRun([file], this.plan, {
        found: (more) => count(0, more),
        finished: () => count(1, 0),
      }).run();
      const [root] = result?.documents ?? [];
      if (!root || result?.fault) throw new Error(result?.fault ?? 'files are missing');
      if (!result?.wasUpToDate) tell(printable(`${key}: ${root.status}${root.error ? `. ${root.error.message}` : ''}`));
      return { key, state: root.status };
    } catch (error) {
      const message = `Its result could not be written (${messageOf(error)}). Check the output folder, and drop it again.`;
      tell(printable(`${key}: ${message}`));
      return { key, state: 'failed', message };
    }
  }
}
