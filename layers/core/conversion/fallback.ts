import { knownFormat } from '../identify/formats.js';
import type { FormatId } from '../identify/table.js';
import type { Warning } from '../model/warnings.js';
import { readsOf } from './routes.js';

/** The format to read a file as, with a warning if that is the fallback. */
export function withFallback(
  detected: FormatId,
  fallback: FormatId | undefined,
): { format: FormatId; warnings: Warning[] } {
  if (!fallback || !needsFallback(detected, fallback)) return { format: detected, warnings: [] };
  const cause =
    detected === 'unknown'
      ? 'The content matches no known format'
      : `There is no reader for this format (${knownFormat(detected).name})`;
  const message = `${cause}, so the option fallbackFormat decided: ${knownFormat(fallback).name}.`;
  return { format: fallback, warnings: [{ code: 'fallback-format', message }] };
}

/** A file of a known format is not of another, but it does have strings. */
function needsFallback(detected: FormatId, fallback: FormatId): boolean {
  if (detected === 'unknown') return true;
  const isPictureOrSound = ['image', 'audio', 'video'].includes(knownFormat(detected).family);
  const reads = readsOf(detected);
  return (
    fallback === 'strings' && detected !== 'empty' && (reads === 'none' || (reads === 'metadata' && !isPictureOrSound))
  );
}
