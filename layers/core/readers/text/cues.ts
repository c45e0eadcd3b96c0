import { inPieces } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { type Metadata, withoutBlanks } from '../../model/metadata.js';
import type { Warnings } from '../../model/warnings.js';

/** Times are in seconds. What stands between cues has none. */
export interface Cue {
  start?: number | undefined;
  end?: number | undefined;
  speaker?: string | undefined;
  text: string;
}

/** Of "1:02:03,5", "02:03.500" or "3". */
export function secondsOf(clock: string | undefined): number | undefined {
  const parts = (clock?.trim() || '?').replace(',', '.').split(':').map(Number);
  return parts.every(Number.isFinite) ? parts.reduce((sum, part) => sum * 60 + part, 0) : undefined;
}

function clockOf(seconds: number): string {
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60]
    .map((part) => String(Math.floor(part)).padStart(2, '0'))
    .join(':');
}

/** A paragraph for each cue, behind the time at which it is shown. */
export function cueDocument(cues: Cue[], metadata: Partial<Metadata>, warnings: Warnings): Document {
  const blocks = cues.flatMap(({ start, speaker, text }): Block[] => {
    const lines = text
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
    const label = `${start === undefined ? '' : `[${clockOf(start)}] `}${speaker ? `${speaker}: ` : ''}`;
    return lines.length > 0 ? [{ type: 'paragraph', runs: [{ text: label + lines.join('\n') }] }] : [];
  });
  const durationSeconds = cues.reduce((last, { end = 0 }) => Math.max(last, end), 0) || undefined;
  return {
    metadata: withoutBlanks({ ...metadata, durationSeconds, custom: {} }),
    warnings,
    sections: inPieces('body', blocks),
  };
}
