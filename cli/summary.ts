import type { Status } from '../layers/core/conversion/report.js';
import { isLoss } from '../layers/core/model/warnings.js';
import type { Inputs } from './inputs.js';
import type { InputResult } from './local-run.js';
import type { StoredDocument } from './stored-results.js';
import { counted, printable } from './terminal.js';

export interface Problem {
  /** A member's name follows its parent's, after " > ". */
  name: string;
  status: Exclude<Status, 'ok'>;
  code: string;
  message: string;
  manifest?: string;
}

/** What `--json` prints. */
export interface Summary {
  inputs: number;
  upToDate: number;
  /** Inputs and all that came out of them, by status. */
  documents: Record<Status, number>;
  results: { name: string; status: Status; format?: string; manifest?: string; upToDate: boolean }[];
  problems: Problem[];
}

export function summarise(results: InputResult[], { unlisted }: Inputs): Summary {
  const documents = { ok: 0, partial: 0, unsupported: 0, failed: 0 };
  const problems: Problem[] = unlisted.map((folder) => ({ status: 'failed', code: 'unreadable', ...folder }));
  for (const { name, isWhole, fault, documents: tree } of results) {
    for (const { status } of tree) documents[status]++;
    if (!isWhole || fault) {
      const message = `Its result could not be written whole (${fault ?? 'files are missing'}). Check the output folder, and run again.`;
      problems.push({ name, status: 'failed', code: 'retries-exhausted', message });
    }
    for (const problem of problemsIn(tree)) problems.push(problem);
  }
  return {
    inputs: results.length,
    upToDate: results.filter(({ wasUpToDate }) => wasUpToDate).length,
    documents,
    results: results.map(({ name, wasUpToDate, documents: [root] }) => ({
      name,
      status: root?.status ?? 'failed',
      ...(root && { format: root.format, manifest: root.manifest }),
      upToDate: wasUpToDate,
    })),
    problems,
  };
}

function* problemsIn(tree: StoredDocument[]): Generator<Problem> {
  const ancestors: StoredDocument[] = [];
  for (const document of tree) {
    const { names, status, error, warnings, manifest } = document;
    ancestors[names.length - 1] = document;
    const cause = error ?? warnings.find(isLoss);
    // A locked archive is one failure, however many members it has.
    const repeatsParent = error && ancestors[names.length - 2]?.error?.message === error.message;
    if (status !== 'ok' && cause && !repeatsParent)
      yield { name: names.join(' > '), status, code: cause.code, message: cause.message, manifest };
  }
}

const NAMES_SHOWN = 3;
const HEADINGS = { unsupported: 'Not supported', partial: 'Partly converted', failed: 'Failed' } as const;

/** Every failure is named, under its cause and remedy. Of lesser problems only the first few are. */
export function summaryLines(
  { inputs, upToDate, documents, problems }: Summary,
  out: string,
  seconds: number,
): string[] {
  const lines: string[] = [];
  const named = (status: Problem['status']) => problems.filter((problem) => problem.status === status);
  for (const status of ['unsupported', 'partial'] as const) {
    const found = named(status);
    if (found.length === 0) continue;
    lines.push(
      `${HEADINGS[status]}:`,
      ...found.slice(0, NAMES_SHOWN).map(({ name, message }) => `  ${name}: ${message}`),
    );
    if (found.length > NAMES_SHOWN) lines.push(`  and ${found.length - NAMES_SHOWN} more; --json lists them all`);
  }
  const byCause = new Map<string, string[]>();
  for (const { code, message, name } of named('failed')) {
    const cause = `${HEADINGS.failed} (${code}): ${message}`;
    byCause.set(cause, byCause.get(cause) ?? []);
    byCause.get(cause)?.push(`  ${name}`);
  }
  const total = Object.values(documents).reduce((sum, count) => sum + count);
  const tally = Object.entries(documents).flatMap(([status, count]) => (count > 0 ? [`${count} ${status}`] : []));
  return [
    ...lines,
    ...[...byCause].flatMap(([cause, names]) => [cause, ...names]),
    `${counted(inputs, 'file')}${upToDate > 0 ? ` (${upToDate} up to date)` : ''}, ${counted(total, 'document')} in all${total > 0 ? ': ' : ''}${tally.join(', ')}. ${seconds.toFixed(1)} s.`,
    `Results are in ${out}`,
  ].map(printable);
}

/** These lose nothing, so no status shows them. But whoever has asked for a redaction must know. */
export function annotationLines(results: InputResult[], redacts: boolean): string[] {
  const warnings = results.flatMap(({ documents }) =>
    documents.flatMap(({ names, warnings: own }) => own.map((warning) => ({ names, ...warning }))),
  );
  const lines = warnings
    .filter(({ code }) => code === 'annotation-not-applied')
    .map(({ names, message }) => `${names.join(' > ')}: ${message}`);
  if (redacts && !warnings.some(({ code }) => code === 'redacted')) lines.push('No text was redacted: none matched.');
  return lines.map(printable);
}
