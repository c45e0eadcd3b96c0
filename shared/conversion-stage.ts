// Convert and split-archive do the same round the core: they differ in their queues, so that archives hold up nothing else.
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Child } from '../layers/core/conversion/destination.js';
import { factsOf, failedReport, type Report, statusOf } from '../layers/core/conversion/report.js';
import type { Relative } from '../layers/core/enrich/facts.js';
import type { Settings } from '../layers/core/model/options.js';
import type { Tasks } from '../layers/core/worker/protocol.js';
import { type Draft, saveDraft } from './draft.js';
import { InFlight } from './in-flight.js';
import { childJobs, memberKey, memberNumbers, parentKey, workKey } from './jobs.js';
import type { Job, Message, MessageFor } from './messages.js';
import { ObjectReplaced, type Outcome, type Pipeline } from './ports.js';
import { resultOfError, withLocalFile, withScratchFolder } from './sources.js';
import { publishViewer, viewSiteOf } from './views.js';

type ConversionMessage = MessageFor<'convert' | 'convert-office' | 'split-archive'>;

const UPLOADS_AT_ONCE = 8;

/** Writes the outputs and the draft, then hands the members to identify and the document to enrich. */
export async function runConversion(message: ConversionMessage, pipeline: Pipeline): Promise<Outcome> {
  const { job } = message;
  const wantsRecord = pipeline.settings.outputs.includes('record');
  const converted = await withScratchFolder(pipeline, async (folder) => {
    await publishViewer(pipeline);
    const { report, sha256, children, published } = await convertInWorker(message, pipeline, folder);
    const numbered = children.map(({ number, name, size, sha256: hash, modified }) =>
      wantsRecord ? { number, name, size, sha256: hash, modified } : { number, name },
    );
    const draft: Draft = {
      ...(await storeOutputs(job, report, { folder, published }, pipeline)),
      sha256,
      children: numbered,
    };
    return { draft, children };
  }).catch((error: unknown) => (error instanceof ObjectReplaced ? undefined : Promise.reject(error)));
  // The upload that replaced it has an event of its own.
  if (!converted) return { result: 'superseded' };

  const { draft, children } = converted;
  await saveDraft(pipeline.stores.work, job, draft);
  if (wantsRecord && children.length > 0) {
    const file = factsOf(draft.report, { ...job.source, sha256: job.source.sha256 ?? draft.sha256 });
    const parent: Relative = { file, metadata: draft.report.metadata };
    await pipeline.stores.work.putJson(parentKey(job.id), JSON.stringify(parent));
  }
  const forChildren = childJobs(job, children).map((childJob, index): Message => {
    const error = children[index]?.error;
    return error
      ? { version: 1, stage: 'enrich', job: childJob, format: 'unknown', error }
      : { version: 1, stage: 'identify', job: childJob };
  });
  await pipeline.queue.send([...forChildren, { version: 1, stage: 'enrich', job, format: draft.report.format }]);
  return {
    format: draft.report.format,
    status: statusOf(draft.report),
    code: draft.report.error?.code,
    children: children.length,
  };
}

function workerSettings({ unpackedBytesLeft }: Job, settings: Settings): Settings {
  const outputs = settings.outputs.includes('text') ? settings.outputs : ['text' as const, ...settings.outputs];
  return { ...settings, outputs, limits: { ...settings.limits, unpackedBytes: unpackedBytesLeft } };
}

/** Members go to the work store as they appear, so the disk holds only a few. Those that are out survive a timeout. */
async function convertInWorker({ job, format }: ConversionMessage, pipeline: Pipeline, folder: string) {
  const { stores, supervisor, settings } = pipeline;
  const started = Date.now();
  // By number, since a worker that was killed starts again from the first.
  const children = new Map<number, Child>();
  const uploads = new InFlight(UPLOADS_AT_ONCE);
  let taken = 0;
  const member = async (child: Child, written: string) => {
    children.set(child.number, child);
    if (child.error) return rmSync(written);
    const path = `${written}.${++taken}`;
    renameSync(written, path);
    await uploads.add(async () => {
      await stores.work.putFile(memberKey(job, child.number), path, 'application/octet-stream');
      rmSync(path, { force: true });
    });
  };

  const published = new Set<string>();
  const ready = async (name: string, mediaType: string) => {
    await stores.output.putFile(`${job.result.folder}/${name}`, join(folder, name), mediaType);
    published.add(name);
  };

  let result: Tasks['convert']['result'];
  try {
    const task = {
      name: job.source.name,
      format,
      settings: workerSettings(job, settings),
      instructions: pipeline.instructions,
      numbers: memberNumbers(job),
      site: viewSiteOf(job),
      folder,
      wantsHash: !job.source.sha256,
    };
    result = await withLocalFile(pipeline, job.source, (path) =>
      supervisor.run(
        'convert',
        { ...task, path },
        { host: { member, ready }, secondsSpent: (Date.now() - started) / 1000 },
      ),
    );
  } catch (error) {
    result = { report: failedReport(format, resultOfError(error)) };
  } finally {
    await uploads.finish();
  }
  const names = result.report.names?.members;
  return {
    ...result,
    published,
    children: [...children.values()].map((child) => ({ ...child, name: names?.[child.number - 1] ?? child.name })),
  };
}

async function storeOutputs(
  job: Job,
  report: Report,
  { folder, published }: { folder: string; published: Set<string> },
  { stores, settings }: Pipeline,
): Promise<Pick<Draft, 'report' | 'text' | 'body'>> {
  const { record: [bodyFile] = [], ...outputs } = report.files;
  const { text: [textFile] = [], ...otherOutputs } = outputs;
  const publishesText = settings.outputs.includes('text');
  const files = publishesText ? outputs : otherOutputs;
  const outputKey = (name: string) => `${job.result.folder}/${name}`;

  const uploads = new InFlight(UPLOADS_AT_ONCE);
  for (const { name, mediaType } of [...Object.values(files).flat(), ...report.resources]) {
    if (!published.has(name))
      await uploads.add(() => stores.output.putFile(outputKey(name), join(folder, name), mediaType));
  }
  const workText = workKey(job.id, 'text.txt');
  if (textFile && !publishesText)
    await uploads.add(() => stores.work.putFile(workText, join(folder, textFile.name), textFile.mediaType));
  const body = bodyFile && workKey(job.id, 'body.jsonl');
  if (body) await uploads.add(() => stores.work.putFile(body, join(folder, bodyFile.name), bodyFile.mediaType));
  await uploads.finish();

  const text: Draft['text'] =
    textFile && (publishesText ? { store: 'output', key: outputKey(textFile.name) } : { store: 'work', key: workText });
  return { report: { ...report, files }, text, body };
}
