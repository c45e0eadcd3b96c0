import type { Source } from '../bytes/source.js';
import { type ListedEntry, listedEntry, listingSections } from '../containers/listing.js';
import type { FormatId } from '../identify/table.js';
import type { Document } from '../model/document.js';
import { asFailure, type Failure } from '../model/errors.js';
import type { Member } from '../model/member.js';
import type { Settings } from '../model/options.js';
import type { Warnings } from '../model/warnings.js';
import { type Contents, openContents, unlocked } from './contents.js';
import type { Child, Destination } from './destination.js';
import type { Hooks } from './hooks.js';
import { MemberExtraction } from './members.js';
import { type Conversion, Outputs } from './outputs.js';
import { failedReport, type Report } from './report.js';

/**
 * Reads a file once, writes its outputs, and takes its members out without converting them. A bad file gives a
 * report with an error. Only a fault of the machine is thrown.
 */
export async function convertSource(
  source: Source,
  format: FormatId,
  settings: Settings,
  destination: Destination,
  hooks: Hooks = {},
): Promise<Report> {
  let file = { source, format };
  let contents: Contents | undefined;
  try {
    file = await unlocked(file, settings, hooks);
    contents = await openContents(file, settings, hooks);
    const { document } = contents;
    const conversion = { file, settings, destination, hooks };
    return {
      format: file.format,
      ...(await (document ? publish(document, conversion) : splitArchive(contents, conversion))),
    };
  } catch (error) {
    return failedReport(file.format, asFailure(error));
  } finally {
    await contents?.close();
  }
}

type Outcome = Omit<Report, 'format'>;

async function publish(document: Document, conversion: Conversion): Promise<Outcome> {
  const { metadata, warnings } = document;
  let outputs: Outputs | undefined;
  let error: Failure | undefined;
  try {
    for await (const section of document.sections) {
      outputs ??= await Outputs.start(document, conversion);
      await outputs.add(section);
      await conversion.hooks.sectionDone?.();
    }
  } catch (fault) {
    if (!outputs) throw fault;
    error = afterContent(fault, warnings);
  }
  const takeOut = childMaker(conversion, warnings);
  try {
    if (takeOut) for await (const member of document.members ?? []) await takeOut(member);
  } catch (fault) {
    error ??= afterContent(fault, warnings);
  }
  outputs ??= await Outputs.start(document, conversion);
  const written = await outputs.finish();
  const requestedFonts = [...(document.fonts?.values() ?? [])];
  return { ...(error && { error }), metadata, requestedFonts, ...written, warnings: warnings.list() };
}

/** Once there is content to keep, damage is a warning. Anything else still fails the file, which keeps that content. */
export function afterContent(fault: unknown, warnings: Warnings): Failure | undefined {
  const failure = asFailure(fault);
  if (failure.code !== 'damaged') return failure;
  warnings.add('damaged-part', `The file could not be read to its end. ${failure.message}`);
  return undefined;
}

/** Nothing if the destination takes no members. */
function childMaker({ settings, destination: { members } }: Conversion, warnings: Warnings) {
  if (!members) return undefined;
  const extraction = new MemberExtraction(settings.limits);
  let count = 0;
  return async (member: Member): Promise<Child> => {
    const number = ++count;
    const child = { number, ...(await extraction.extract(member, () => members.sink(number))) };
    const code = child.error?.code ?? (child.damage && 'damaged');
    if (code)
      warnings.add('member-failed', `A member could not be unpacked whole (${code}). Its own manifest says why.`);
    await members.done(child);
    return child;
  };
}

async function splitArchive({ entries, metadata, warnings }: Contents, conversion: Conversion): Promise<Outcome> {
  const takeOut = childMaker(conversion, warnings);
  const listed: ListedEntry[] = [];
  let firstChild: Child | undefined;
  let anyUnpacked = false;
  let error: Failure | undefined;
  try {
    for await (const entry of entries) {
      const row = listedEntry(entry);
      listed.push(row);
      if (entry.kind !== 'file' || !takeOut) continue;
      const child = await takeOut(entry);
      row.size = child.size;
      const outcome = child.error?.code ?? (child.damage && 'damaged');
      if (outcome) row.remark = row.remark ? `${row.remark}, ${outcome}` : outcome;
      firstChild ??= child;
      anyUnpacked ||= !child.error;
    }
  } catch (fault) {
    if (listed.length === 0) throw fault;
    error = afterContent(fault, warnings);
  }
  // An archive that gave up none of its members has failed as they did: it is locked, say.
  if (!anyUnpacked) error ??= firstChild?.error;
  const listing = await publish({ metadata, warnings, sections: listingSections(listed) }, conversion);
  return { ...listing, ...(error && { error }) };
}
