// Where compiled tables are kept from run to run.
import { accessSync, constants, existsSync, mkdirSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf, OptionsError } from '../model/errors.js';
import { DAY } from './dates/zones.js';

const KEPT_DAYS = { table: 14, unfinished: 1 };
const OURS = /^([\da-f]{32}\.mdb|compiling-\w{6})$/;

/** Made if it is not there, and rid of what has not been used for long. */
export function cacheFolder(): string {
  const { DOCMILL_CACHE: chosen, XDG_CACHE_HOME: usual } = process.env;
  // A container or a function may have no home to write in.
  const candidates = chosen
    ? [() => resolve(chosen)]
    : [() => join(usual || join(homedir(), '.cache'), 'docmill'), () => ownTemporaryFolder()];
  let reason = '';
  for (const candidate of candidates) {
    try {
      const folder = candidate();
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      accessSync(folder, constants.W_OK);
      prune(folder);
      return folder;
    } catch (error) {
      reason = messageOf(error);
    }
  }
  throw new OptionsError(`There is no folder for compiled tables (${reason}). Name one in the variable DOCMILL_CACHE.`);
}

/** Another user could have made it first, and filled it with other answers. */
function ownTemporaryFolder(): string {
  const folder = join(tmpdir(), `docmill-cache-${process.getuid?.() ?? 'user'}`);
  const owner = statSync(folder, { throwIfNoEntry: false })?.uid;
  if (owner !== undefined && process.getuid && owner !== process.getuid())
    throw new Error(`${folder} is another user's`);
  return folder;
}

function prune(folder: string): void {
  for (const path of readdirSync(folder).flatMap((name) => (OURS.test(name) ? [join(folder, name)] : []))) {
    const used = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - used < DAY * KEPT_DAYS[path.endsWith('.mdb') ? 'table' : 'unfinished']) continue;
    for (const old of [path, `${path}-lock`]) rmSync(old, { recursive: true, force: true });
  }
}

/** Whether the file is there. If so, it counts as used today. */
export function isKept(path: string): boolean {
  if (!existsSync(path)) return false;
  utimesSync(path, new Date(), new Date());
  return true;
}
