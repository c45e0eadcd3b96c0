import { BLOCKS_IN_A_PIECE, paragraph } from '../model/building.js';
import { MEMBER_NUMBER, type Row, type Section } from '../model/document.js';
import type { ArchiveEntry, MemberFlags } from '../model/member.js';

export interface ListedEntry {
  name: string;
  size?: number | undefined;
  modified?: string | undefined;
  remark?: string | undefined;
  /** Of the child that it became. */
  number?: number;
}

export function listedEntry(entry: ArchiveEntry): ListedEntry {
  const { name, modified } = entry;
  return { name, modified, size: entry.kind === 'file' ? entry.size : undefined, remark: remarkOn(entry) };
}

/** An entry's kind or flags, in words. Nothing for an ordinary file. */
export function remarkOn(entry: { kind: ArchiveEntry['kind']; target?: string } & MemberFlags): string | undefined {
  if (entry.kind !== 'file') return entry.kind === 'link' ? `link to ${entry.target}` : entry.kind;
  const flags = [entry.encrypted && 'encrypted', entry.unsupportedCompression && 'unsupported compression'];
  return flags.filter(Boolean).join(', ') || undefined;
}

/** An archive's own content: a table of its entries. */
export function* listingSections(entries: ListedEntry[]): Generator<Section> {
  const hasRemarks = entries.some(({ remark }) => remark);
  const row = (index: number, values: (string | number | undefined)[]): Row => ({
    cells: values
      .slice(0, hasRemarks ? undefined : -1)
      .flatMap((value, column) =>
        value === undefined ? [] : [{ row: index, column, blocks: [paragraph(String(value))] }],
      ),
  });
  for (let start = 0; start === 0 || start < entries.length; start += BLOCKS_IN_A_PIECE) {
    const rows = entries.slice(start, start + BLOCKS_IN_A_PIECE).map(
      ({ name, size, modified, remark, number }, index): Row => ({
        ...row(start + index + 1, [name, size, modified, remark]),
        [MEMBER_NUMBER]: number,
      }),
    );
    if (start === 0) rows.unshift({ ...row(0, ['Name', 'Size', 'Modified', 'Remark']), header: true });
    const continuation = start > 0 && { continues: true };
    yield { type: 'listing', ...continuation, blocks: [{ type: 'table', ...continuation, rows }] };
  }
}
