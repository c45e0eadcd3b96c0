import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import {
  GetObjectCommand,
  HeadObjectCommand,
  PutObjectCommand,
  type S3Client,
  S3ServiceException,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { type ObjectRef, ObjectReplaced, ObjectUnavailable, type Store } from '../ports.js';

const STATUS = { notFound: 404, conflict: 409, preconditionFailed: 412 };
const PART_BYTES = 8 * 2 ** 20;
const BY_ID = 'id:';
const BY_ETAG = 'etag:';

/** Where a bucket keeps no versions, the ETag at least shows when the content is no longer the same. */
export function s3Version({
  versionId,
  eTag,
}: {
  versionId?: string | null | undefined;
  eTag?: string | undefined;
}): string | undefined {
  if (versionId && versionId !== 'null') return BY_ID + versionId;
  return eTag && BY_ETAG + eTag.replaceAll('"', '');
}

function statusOf(error: unknown): number | undefined {
  // A missing bucket is a 404 too, and is no fault of any file.
  return error instanceof S3ServiceException && error.name !== 'NoSuchBucket'
    ? error.$metadata.httpStatusCode
    : undefined;
}

function throwAboutObject(error: unknown): never {
  if (statusOf(error) === STATUS.preconditionFailed) throw new ObjectReplaced('The object was overwritten.');
  if (statusOf(error) === STATUS.notFound)
    throw new ObjectUnavailable('The object was deleted before it could be read. Upload it again.');
  if (error instanceof Error && error.name === 'InvalidObjectState') {
    throw new ObjectUnavailable(
      'The object is in an archive storage class. Upload it in one that can be read at once.',
    );
  }
  throw error;
}

export class S3Store implements Store {
  constructor(
    private readonly client: S3Client,
    readonly location: string,
  ) {}

  async fields(object: ObjectRef): Promise<Record<string, string>> {
    const { Metadata } = await this.client.send(new HeadObjectCommand(this.#address(object))).catch(throwAboutObject);
    return Metadata ?? {};
  }

  async read(object: ObjectRef, offset: number, length: number): Promise<Uint8Array> {
    const command = new GetObjectCommand({ ...this.#address(object), Range: `bytes=${offset}-${offset + length - 1}` });
    const { Body } = await this.client.send(command).catch(throwAboutObject);
    return (await Body?.transformToByteArray()) ?? new Uint8Array();
  }

  async *stream(object: ObjectRef): AsyncGenerator<Uint8Array> {
    const { Body } = await this.client.send(new GetObjectCommand(this.#address(object))).catch(throwAboutObject);
    yield* Body as AsyncIterable<Uint8Array>;
  }

  async getJson(key: string): Promise<{ text: string; tag: string } | undefined> {
    try {
      const { Body, ETag = '' } = await this.client.send(new GetObjectCommand(this.#address({ key })));
      return { text: (await Body?.transformToString()) ?? '', tag: ETag };
    } catch (error) {
      if (statusOf(error) === STATUS.notFound) return undefined;
      throw error;
    }
  }

  async putJson(key: string, text: string, condition: { IfMatch?: string; IfNoneMatch?: string } = {}): Promise<void> {
    await this.client.send(
      new PutObjectCommand({ ...this.#address({ key }), Body: text, ContentType: 'application/json', ...condition }),
    );
  }

  async putJsonIf(key: string, text: string, tag: string | undefined): Promise<boolean> {
    try {
      await this.putJson(key, text, tag === undefined ? { IfNoneMatch: '*' } : { IfMatch: tag });
      return true;
    } catch (error) {
      // 412: another write came first. 409: one is under way. 404: the object was deleted meanwhile.
      if (Object.values(STATUS).includes(statusOf(error) ?? 0)) return false;
      throw error;
    }
  }

  async putFile(key: string, path: string, mediaType: string): Promise<void> {
    const params = {
      ...this.#address({ key }),
      ContentType: mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType,
    };
    if ((await stat(path)).size <= PART_BYTES) {
      await this.client.send(new PutObjectCommand({ ...params, Body: await readFile(path) }));
    } else {
      await new Upload({
        client: this.client,
        params: { ...params, Body: createReadStream(path) },
        partSize: PART_BYTES,
        queueSize: 2,
      }).done();
    }
  }

  #address({ key, version = '' }: ObjectRef) {
    return {
      Bucket: this.location,
      Key: key,
      ...(version.startsWith(BY_ID) && { VersionId: version.slice(BY_ID.length) }),
      ...(version.startsWith(BY_ETAG) && { IfMatch: `"${version.slice(BY_ETAG.length)}"` }),
    };
  }
}
