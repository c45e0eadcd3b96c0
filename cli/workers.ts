import { availableParallelism, totalmem } from 'node:os';
import type { Limits } from '../layers/core/model/options.js';
import { Supervisor } from '../layers/core/worker/supervisor.js';
import type { Message } from '../shared/messages.js';

export interface Machine {
  cores: number;
  megabytes: number;
}

function thisMachine(): Machine {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return { cores: availableParallelism(), megabytes: bytes / 2 ** 20 };
}

/** Each may start a LibreOffice of its own. Where memory has no room for that, Office files get fewer of their own. */
export class Workers {
  readonly count: number;
  readonly #usual: Supervisor;
  readonly #office: Supervisor;

  constructor(jobs: number | undefined, limits: Limits, { cores, megabytes } = thisMachine()) {
    this.count = jobs ?? cores;
    const forOffice = jobs ?? Math.max(1, Math.floor(megabytes / limits.libreOfficeMegabytes));
    this.#usual = new Supervisor(this.count, limits);
    this.#office = forOffice < this.count ? new Supervisor(forOffice, limits) : this.#usual;
  }

  supervisorFor(stage: Message['stage']): Supervisor {
    return stage === 'convert-office' ? this.#office : this.#usual;
  }

  close(): void {
    this.#usual.close();
    this.#office.close();
  }
}
