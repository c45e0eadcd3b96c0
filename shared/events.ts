import type { Status } from '../layers/core/conversion/report.js';
import type { ErrorCode } from '../layers/core/model/errors.js';
import type { Manifest } from './manifest.js';
import type { Job } from './messages.js';

/** A CloudEvent. It may arrive more than once, with the same id. */
export interface DocumentFinished {
  specversion: '1.0';
  type: 'docmill.document.finished';
  id: string;
  source: string;
  datacontenttype: 'application/json';
  data: {
    jobId: string;
    status: Status;
    errorCode?: ErrorCode | undefined;
    format: string;
    /** 0 for the upload itself, 1 for its members, and so on. */
    depth: number;
    upload: { bucket: string; key: string };
    manifest: { bucket: string; key: string };
  };
}

export function documentFinished(
  job: Job,
  manifest: Manifest,
  buckets: { input: string; output: string },
): DocumentFinished {
  return {
    specversion: '1.0',
    type: 'docmill.document.finished',
    // A job that failed and is then redriven has something new to say.
    id: `${job.id}.${manifest.status}`,
    source: `urn:docmill:${encodeURIComponent(buckets.output)}`,
    datacontenttype: 'application/json',
    data: {
      jobId: job.id,
      status: manifest.status,
      errorCode: manifest.error?.code,
      format: manifest.format.id,
      depth: job.depth,
      upload: { bucket: buckets.input, key: job.upload.key },
      manifest: { bucket: buckets.output, key: job.result.manifest },
    },
  };
}
