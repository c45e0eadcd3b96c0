import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline as pipe } from 'node:stream/promises';
import { DocumentError, type Failure } from '../layers/core/model/errors.js';
import { type ObjectRef, ObjectUnavailable, type Pipeline, type StoreName } from './ports.js';

type StoredObject = ObjectRef & { store: StoreName };

export async function withScratchFolder<Result>(
  { scratch }: Pipeline,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(scratch, 'job-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Lends `use` the object as a file on this machine, fetched unless it is one already. It must only read it. */
export function withLocalFile<Result>(
  pipeline: Pipeline,
  object: StoredObject,
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  const store = pipeline.stores[object.store];
  if (store.pathOf) return use(store.pathOf(object.key));
  return withScratchFolder(pipeline, async (folder) => {
    const path = join(folder, 'fetched');
    await pipe(store.stream(object), createWriteStream(path));
    return use(path);
  });
}

/** What to put in the manifest, if the error is a result. Throws any other on, to be retried. */
export function resultOfError(error: unknown): Failure {
  if (error instanceof DocumentError) return error.failure;
  if (error instanceof ObjectUnavailable) return { code: 'unreadable', message: error.message };
  throw error;
}
