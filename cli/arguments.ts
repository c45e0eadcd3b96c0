import { mkdir } from 'node:fs/promises';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { messageOf } from '../layers/core/model/errors.js';
import { help } from './help.js';

export const EXIT = { ok: 0, failed: 1, wrongCall: 2 } as const;

/** The command was called wrongly. Nothing has been written. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

type Flags = NonNullable<ParseArgsConfig['options']>;
type Parsed<Known extends Flags> = ReturnType<typeof parseArgs<{ options: Known; allowPositionals: true }>>;

/** Nothing if help was asked for, and has been given. */
export function parseCommandLine<const Known extends Flags>(args: string[], flags: Known): Parsed<Known> | undefined {
  let parsed: ReturnType<typeof parseArgs>;
  try {
    parsed = parseArgs({
      args: withPasswordsAttached(args),
      options: { ...flags, help: { type: 'boolean', short: 'h' } },
      allowPositionals: true,
    });
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify a positional.*/s, '.'));
  }
  if (!parsed.values.help) return parsed as Parsed<Known>;
  process.stdout.write(help);
  return undefined;
}

/** A password is taken as typed, and parseArgs would take one that begins with a dash for a mistake. */
function withPasswordsAttached(args: string[]): string[] {
  const [flag, value, ...rest] = args.slice(args.indexOf('--password'));
  if (flag !== '--password' || value === undefined) return args;
  return [...args.slice(0, args.indexOf(flag)), `${flag}=${value}`, ...withPasswordsAttached(rest)];
}

export async function makeOutputFolder(out: string): Promise<void> {
  await mkdir(out, { recursive: true }).catch((error: Error) => {
    throw new UsageError(`--out must be a folder that can be written to (${error.message}).`);
  });
}

/** Nothing if the flag was not given. */
export function countGiven(flag: string, given: string | undefined, least: number, most: number): number | undefined {
  if (given === undefined) return undefined;
  if (/^\d+$/.test(given) && Number(given) >= least && Number(given) <= most) return Number(given);
  const allowed = Number(given) > most ? `from ${least} to ${most}` : `of ${least} or more`;
  throw new UsageError(`${flag} takes a whole number ${allowed}, not "${given}".`);
}
