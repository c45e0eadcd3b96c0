// An archive's entries, as callers see them.
import type { ArchiveEntry, EmptyEntry } from '../model/member.js';
import { memberAddress } from './address.js';

export interface MemberInfo {
  kind: 'file';
  /** From 1, as in its address and in a manifest's `items/`. */
  number: number;
  address: string;
  /** Its path in its parent, as stored. Never use it as a path on disk. */
  name: string;
  /** Where the format states it. */
  size?: number;
  modified?: string;
  encrypted: boolean;
  unsupportedCompression: boolean;
}

export type EntryInfo = MemberInfo | EmptyEntry;

export function describeEntries(entries: ArchiveEntry[], parent: string): EntryInfo[] {
  let count = 0;
  return entries.map((entry): EntryInfo => {
    const { name, modified } = entry;
    const dated = { name, ...(modified && { modified }) };
    if (entry.kind !== 'file') return { kind: entry.kind, ...dated, ...(entry.target && { target: entry.target }) };
    const { kind, size, encrypted = false, unsupportedCompression = false } = entry;
    const number = ++count;
    const address = memberAddress(parent, number);
    return { kind, number, address, ...dated, ...(size !== undefined && { size }), encrypted, unsupportedCompression };
  });
}
