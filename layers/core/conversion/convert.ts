import type { Source } from '../bytes/source.js';
import { type ListedEntry, listedEntry, listingSections } from '../containers/listing.js';
import { type Unpacker, unpackers } from '../containers/unpackers.js';
import { identifyFormat } from '../identify/identify.js';
import type { FormatId } from '../identify/table.js';
import type { Document } from '../model/document.js';
import { asFailure, type Failure } from '../model/errors.js';
import type { Settings } from '../model/options.js';
import { Warnings } from '../model/warnings.js';
import { readers, unlockers } from '../readers/readers.js';
import type { Child, Destination } from './destination.js';
import { MemberExtraction } from './members.js';
import { Outputs } from './outputs.js';
import { failedReport, type Report } from './report.js';
import { unreadError } from './routes.js';

/**
 * Reads a file once, writes its outputs, and takes its members out without converting them. A bad file gives a
 * report with an error. Only a fault of the machine is thrown.
 */
export async function convertSource(
  source: Source,
  format: FormatId,
  settings: Settings,
  destination: Destination,
): Promise<Report> {
  try {
    const unlock = await unlockers[format]?.();
    if (unlock) {
      const inner = await unlock(source, settings.passwords);
      return await convertSource(inner, await identifyFormat(inner), settings, destination);
    }
    const unpacker = await unpackers[format]?.();
    if (unpacker) return { format, ...(await splitArchive(unpacker.unpack, source, settings, destination)) };
    const reader = await readers[format]?.load();
    if (!reader) throw unreadError(format);
    return { format, ...(await publish(await reader.read(source, settings), settings, destination)) };
  } catch (error) {
    return failedReport(format, asFailure(error));
  }
}

type Outcome = Omit<Report, 'format'>;

async function publish(document: Document, settings: Settings, destination: Destination): Promise<Outcome> {
  const { metadata, warnings } = document;
  try {
    let outputs: Outputs | undefined;
    let error: Failure | undefined;
    try {
      for await (const section of document.sections) {
        outputs ??= await Outputs.start(document, settings, destination);
        await outputs.add(section);
      }
    } catch (fault) {
      if (!outputs) throw fault;
      error = afterContent(fault, warnings);
    }
    const extraction = new MemberExtraction(destination, settings.limits, warnings);
    try {
      for await (const member of document.members ?? []) await extraction.extract(member);
    } catch (fault) {
      error ??= afterContent(fault, warnings);
    }
    outputs ??= await Outputs.start(document, settings, destination);
    const written = await outputs.finish();
    const requestedFonts = [...(document.fonts?.values() ?? [])];
    return { ...(error && { error }), metadata, requestedFonts, ...written, warnings: warnings.list() };
  } finally {
    await document.close?.();
  }
}

/** Once there is content to keep, damage is a warning. Anything else still fails the file, which keeps that content. */
function afterContent(fault: unknown, warnings: Warnings): Failure | undefined {
  const failure = asFailure(fault);
  if (failure.code !== 'damaged') return failure;
  warnings.add('damaged-part', `The file could not be read to its end. ${failure.message}`);
  return undefined;
}

async function splitArchive(
  unpack: Unpacker,
  source: Source,
  settings: Settings,
  destination: Destination,
): Promise<Outcome> {
  const warnings = new Warnings();
  const extraction = new MemberExtraction(destination, settings.limits, warnings);
  const listed: ListedEntry[] = [];
  let firstChild: Child | undefined;
  let anyUnpacked = false;
  let error: Failure | undefined;
  try {
    for await (const entry of unpack(source, settings, warnings)) {
      const row = listedEntry(entry);
      listed.push(row);
      if (entry.kind !== 'file') continue;
      const child = await extraction.extract(entry);
      row.size = child.size;
      row.remark = child.error?.code ?? (child.damage && 'damaged');
      firstChild ??= child;
      anyUnpacked ||= !child.error;
    }
  } catch (fault) {
    if (listed.length === 0) throw fault;
    error = afterContent(fault, warnings);
  }
  // An archive that gave up none of its members has failed as they did: it is locked, say.
  if (!anyUnpacked) error ??= firstChild?.error;
  const listing = await publish(
    { metadata: { custom: {} }, warnings, sections: listingSections(listed) },
    settings,
    destination,
  );
  return { ...listing, ...(error && { error }) };
}
