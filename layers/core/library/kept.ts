import type { ConfigurationFiles } from '../enrich/configuration-files.js';

const MOST_KEPT = 8;

/** What was made of some options and the files that they name, from call to call, while those stay as they are. */
export class Kept<Made extends { files: ConfigurationFiles }> {
  readonly #made = new Map<string, Promise<Made>>();

  async for(options: unknown[], make: () => Promise<Made>): Promise<Made> {
    const key = JSON.stringify([process.cwd(), ...options]);
    const known = this.#made.get(key);
    const ready = await known?.catch(() => undefined);
    if (ready?.files.areUnchanged) return ready;
    // Another call may have begun it meanwhile.
    if (this.#made.get(key) === known) {
      this.#made.delete(key);
      this.#made.set(key, make());
      for (const old of [...this.#made.keys()].slice(0, -MOST_KEPT)) this.#made.delete(old);
    }
    return this.#made.get(key) ?? this.for(options, make);
  }
}
