import { appendRun } from '../../model/building.js';
import type { Run } from '../../model/document.js';
import { collapseSpace } from './nodes.js';

/** Gathers one block's runs, and collapses white space across them as a browser does. */
export class Line {
  #runs: Run[] = [];
  /** A space is written only once something follows it on the line. */
  #pendingSpace: Run | undefined;
  #atLineStart = true;

  addText(run: Run): void {
    const text = collapseSpace(run.text);
    const words = text.slice(Number(text.startsWith(' ')), text.endsWith(' ') ? -1 : undefined);
    if (text.startsWith(' ')) this.#pendingSpace ??= { ...run, text: ' ' };
    if (!words) return;
    this.addVerbatim({ ...run, text: words });
    if (text.endsWith(' ')) this.#pendingSpace = { ...run, text: ' ' };
  }

  addVerbatim(run: Run): void {
    // Menus rely on their style sheet to set one link apart from the next.
    const lastLink = this.#runs.at(-1)?.link;
    if (lastLink && run.link && lastLink !== run.link) this.#pendingSpace ??= { text: ' ' };
    if (this.#pendingSpace && !this.#atLineStart) appendRun(this.#runs, this.#pendingSpace);
    this.#pendingSpace = undefined;
    appendRun(this.#runs, run);
    this.#atLineStart = run.text.endsWith('\n');
  }

  addBreak(run: Run): void {
    this.#pendingSpace = undefined;
    if (this.#runs.length > 0) this.addVerbatim({ ...run, text: '\n' });
  }

  /** Breaks the line unless it is empty. */
  endLine(run: Run): void {
    if (!this.#atLineStart) this.addBreak(run);
  }

  /** Returns the runs, less line breaks at their end, and starts afresh. */
  take(): Run[] {
    const runs = this.#runs;
    for (let last = runs.at(-1); last && !last.picture; last = runs.at(-1)) {
      last.text = last.text.trimEnd();
      if (last.text) break;
      runs.pop();
    }
    this.#runs = [];
    this.#pendingSpace = undefined;
    this.#atLineStart = true;
    return runs;
  }
}
