import type { Warning } from '../model/warnings.js';
import { knownFormat } from './formats.js';
import type { FormatId } from './table.js';

/** The format to read a file as, with a warning if that is the fallback. */
export function withFallback(
  detected: FormatId,
  fallback: FormatId | undefined,
): { format: FormatId; warnings: Warning[] } {
  if (detected !== 'unknown' || !fallback) return { format: detected, warnings: [] };
  const message = `The content matches no known format, so the option fallbackFormat decided: ${knownFormat(fallback).name}.`;
  return { format: fallback, warnings: [{ code: 'fallback-format', message }] };
}
