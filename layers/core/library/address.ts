// "inbox.zip?item.3?item.1" is the first member of the third member of inbox.zip.
import { existsSync } from 'node:fs';

const LAST_STEP = /\?item((?:\.\d+)+)$/;

/** A file whose own name looks like an address is taken as that file. */
export function parseAddress(address: string): { path: string; numbers: number[] } {
  const step = LAST_STEP.exec(address);
  if (!step || existsSync(address)) return { path: address, numbers: [] };
  const { path, numbers } = parseAddress(address.slice(0, step.index));
  return { path, numbers: [...numbers, ...(step[1] ?? '').slice(1).split('.').map(Number)] };
}

export function memberAddress(parent: string, number: number): string {
  return `${parent}?item.${number}`;
}
