import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline as pipe } from 'node:stream/promises';
import { DocumentError, type Failure } from '../layers/core/model/errors.js';
import { type ObjectRef, ObjectUnavailable, type Pipeline, type Store } from './ports.js';

export async function withScratchFolder<Result>(
  { scratch }: Pipeline,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(scratch, 'job-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The object as a file on this machine, fetched into `folder` unless it is one already. Only read it. */
export async function localFile(store: Store, object: ObjectRef, folder: string): Promise<string> {
  if (store.pathOf) return store.pathOf(object.key);
  const path = join(folder, 'fetched');
  await pipe(store.stream(object), createWriteStream(path));
  return path;
}

/** What to put in the manifest, if the error is a result. Throws any other on, to be retried. */
export function resultOfError(error: unknown): Failure {
  if (error instanceof DocumentError) return error.failure;
  if (error instanceof ObjectUnavailable) return { code: 'unreadable', message: error.message };
  throw error;
}
